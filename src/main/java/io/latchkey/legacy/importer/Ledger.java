package io.latchkey.legacy.importer;

import io.latchkey.api.ApiName;
import io.latchkey.database.Sql;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenKey;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.util.HexFormat;
import java.util.Optional;

/** Remembers what was imported, so that a repeat does not undo a deletion or a rotation. Use it in a transaction. */
@Singleton
class Ledger {
    private final Sql sql;

    Ledger(Sql sql) {
        this.sql = sql;
    }

    /** Imports of one API take turns, on all replicas, until the end of the transaction. */
    void lock(ApiName api) {
        sql.execute("select pg_advisory_xact_lock(hashtextextended(?, 0))", "import " + api);
    }

    /** Each of these returns whether the item is seen for the first time. */
    boolean addApi(long apiId) {
        return add(apiId, "api", "");
    }

    boolean addRole(long apiId, String name) {
        return add(apiId, "role", name);
    }

    boolean addUser(long apiId, String name) {
        return add(apiId, "user", Text.fold(name));
    }

    boolean addToken(long apiId, Secret value) {
        return add(apiId, "token", HexFormat.of().formatHex(TokenKey.hash(value)));
    }

    /** Whether the token that has this value, or had it until its last rotation, is active. */
    Optional<Boolean> isTokenActive(long apiId, Secret value) {
        byte[] hash = TokenKey.hash(value);
        return sql.first("""
                select active from token where api_id = ? and hash = ?
                union all
                select active from token where api_id = ? and previous_hash = ?""", row -> row.getBoolean(1), apiId, hash, apiId, hash);
    }

    private boolean add(long apiId, String kind, String key) {
        return sql.execute("insert into imported_item values (?, ?, ?) on conflict do nothing", apiId, kind, key) == 1;
    }
}
