package io.latchkey.legacy.password;

import io.latchkey.database.Sql;
import io.latchkey.upkeep.Schedule;
import io.latchkey.user.PasswordStore;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import java.time.Duration;
import java.util.List;

/** Wraps the hashes that a large import left bare. The table is the queue, so a restart loses nothing. */
@ApplicationScoped
class PendingWraps {
    // The condition is that of the index user_to_wrap. The random order keeps replicas off each other's rows.
    private static final String PENDING = "select id, password_hash from api_user where password_hash like '"
            + LegacyPasswords.BARE + "%' order by random() limit ?";
    private static final int BATCH = 50;

    private final Sql sql;
    private final LegacyPasswords passwords;
    private final PasswordStore store;
    private volatile boolean stopping;

    PendingWraps(Sql sql, LegacyPasswords passwords, PasswordStore store) {
        this.sql = sql;
        this.passwords = passwords;
        this.store = store;
    }

    private record Pending(long id, String hash) {}

    /** Ahead of {@code Upkeep}, which waits for the job. */
    void stop(@Observes @Priority(-1) ShutdownEvent event) {
        stopping = true;
    }

    void schedule(@Observes Schedule schedule) {
        schedule.every(Duration.ofSeconds(5), this::wrapAll);
    }

    private void wrapAll() {
        List<Pending> users;
        do {
            users = sql.list(PENDING, row -> new Pending(row.getLong(1), row.getString(2)), BATCH);
            for (Pending user : users) {
                if (stopping) {
                    return;
                }
                store.rehash(user.id(), user.hash(), passwords.wrap(user.hash()));
            }
        } while (users.size() == BATCH);
    }
}
