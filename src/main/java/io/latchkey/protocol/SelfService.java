package io.latchkey.protocol;

import io.latchkey.api.ApiFacts;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.database.Freshness;
import io.latchkey.database.Sql;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenCache;
import io.latchkey.token.TokenFacts;
import io.latchkey.token.TokenKey;
import io.latchkey.wire.Cidr;
import io.latchkey.wire.Json;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.time.Clock;
import java.util.concurrent.CompletableFuture;

/** What the holder of a token's value may do without any other credential. Failures are {@link ProblemException}s. */
@Singleton
public class SelfService {

    private final TokenCache tokens;
    private final Sql sql;
    private final Audit audit;
    private final Freshness freshness;
    private final Clock clock;
    private final HolderWork workers;

    SelfService(TokenCache tokens, Sql sql, Audit audit, Freshness freshness, Clock clock, HolderWork workers) {
        this.workers = workers;
        this.tokens = tokens;
        this.sql = sql;
        this.audit = audit;
        this.freshness = freshness;
        this.clock = clock;
    }

    /**
     * Completes when no replica accepts the token any more, also if it was disabled or expired already. An unknown
     * value fails with {@link Problem#TOKEN_NOT_FOUND}.
     *
     * @param api as the gate has just returned it
     */
    public CompletableFuture<Boolean> disable(ApiFacts api, Secret value, InetAddress address) {
        CompletableFuture<Void> written = find(api, value, address)
                .thenAcceptAsync(
                        token -> QuarkusTransaction.requiringNew().run(() -> disable(api, token, address)),
                        workers.forDisabling());
        // A refusal waits too: the token may be unknown because of a delete that other replicas have yet to see.
        return written.handle((done, failure) -> true)
                .thenCompose(ended -> freshness.settled())
                .thenCombine(written, (settled, done) -> settled);
    }

    CompletableFuture<IssuedToken> revalidate(ApiFacts api, Secret value, InetAddress address) {
        return find(api, value, address)
                .thenApplyAsync(
                        token -> {
                            Problem fault = token.fault(clock.millis());
                            if (fault != null) {
                                throw fault.exception();
                            }
                            String details = sql.first(
                                            "select coalesce(sign_on_details, '{}') from token where id = ?",
                                            row -> row.getString(1),
                                            token.id())
                                    .orElseThrow(Problem.TOKEN_NOT_FOUND::exception);
                            return new IssuedToken(
                                    token.id(),
                                    value,
                                    token.expiration(),
                                    token.userIdentifier(),
                                    token.roleIds(),
                                    Json.read(details));
                        },
                        workers);
    }

    private CompletableFuture<TokenFacts> find(ApiFacts api, Secret value, InetAddress address) {
        return tokens.find(TokenKey.of(api.id(), value)).thenApply(found -> {
            TokenFacts token = found.orElseThrow(Problem.TOKEN_NOT_FOUND::exception);
            if (!token.allowsAddress(address)) {
                throw Problem.ADDRESS_NOT_ALLOWED.exception();
            }
            return token;
        });
    }

    private void disable(ApiFacts api, TokenFacts token, InetAddress address) {
        if (!token.selfDisable()) {
            throw Problem.forbidden("Only an administrator can disable this token")
                    .exception();
        }
        if (sql.execute(
                        "update token set active = false, disabled_by_definition = false where id = ? and (active or disabled_by_definition)",
                        token.id())
                > 0) {
            audit.success(
                    new Actor(token.holder(), Cidr.format(address)),
                    "token.disable",
                    api.name().toString(),
                    Long.toString(token.id()),
                    null);
        }
    }
}
