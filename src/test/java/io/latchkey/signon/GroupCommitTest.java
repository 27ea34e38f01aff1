package io.latchkey.signon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.latchkey.database.Sql;
import io.latchkey.issuing.IssuedToken;
import io.latchkey.problem.Problem;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Json;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** With the writers held up, later work is sure to share a transaction. */
@QuarkusTest
class GroupCommitTest {
    @Inject
    GroupCommit groups;

    @Inject
    Sql sql;

    @Test
    void waitingWorkSharesACommitAndARefusalFailsOnlyItsOwn() {
        List<CompletableFuture<IssuedToken>> shared =
                behindBusyWriters(List.of(this::inTransaction, this::inTransaction));
        assertThat(shared.get(0).join().id()).isEqualTo(shared.get(1).join().id());

        List<CompletableFuture<IssuedToken>> mixed = behindBusyWriters(List.of(
                this::inTransaction,
                () -> {
                    throw Problem.badInput("refused").exception();
                },
                this::inTransaction));
        assertThatThrownBy(mixed.get(1)::join).hasMessageContaining("refused");
        assertThat(Stream.of(shared.get(0), mixed.get(0), mixed.get(2)))
                .map(result -> sql.list(
                                "select pg_xact_status(?::text::xid8)",
                                row -> row.getString(1),
                                result.join().id())
                        .get(0))
                .containsOnly("committed");
    }

    @Test
    void theRestOfAGroupStaysTogetherAfterARefusal() {
        List<CompletableFuture<IssuedToken>> results = behindBusyWriters(List.of(
                () -> {
                    throw Problem.badInput("refused").exception();
                },
                this::inTransaction,
                this::inTransaction));
        assertThatThrownBy(results.get(0)::join).hasMessageContaining("refused");
        assertThat(results.get(1).join().id()).isEqualTo(results.get(2).join().id());
    }

    private List<CompletableFuture<IssuedToken>> behindBusyWriters(List<Supplier<IssuedToken>> work) {
        var release = new CompletableFuture<Boolean>();
        for (int writer = 0; writer < 2; writer++) {
            var busy = new CompletableFuture<Boolean>();
            var unused = groups.submit(Long.MIN_VALUE, () -> {
                busy.complete(true);
                release.join();
                return inTransaction();
            });
            busy.join();
        }
        List<CompletableFuture<IssuedToken>> results =
                work.stream().map(each -> groups.submit(Long.MIN_VALUE, each)).toList();
        release.complete(true);
        return results;
    }

    /** A stand-in whose id is that of the transaction. */
    private IssuedToken inTransaction() {
        long id = sql.list("select pg_current_xact_id()::text::bigint", row -> row.getLong(1))
                .get(0);
        return new IssuedToken(id, Secret.of("value"), null, null, List.of(), Json.object());
    }
}
