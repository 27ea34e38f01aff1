package io.latchkey.limit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.database.DirectConnections;
import io.latchkey.database.OneTripQueries;
import io.latchkey.database.Sql;
import io.latchkey.wire.Json;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The ledger in PostgreSQL. Its rules are in the function {@code exchange_shares}. */
@Singleton
class DatabaseLedger implements Ledger {
    private static final Duration SILENCE = Duration.ofSeconds(2);

    private final String replica = UUID.randomUUID().toString();
    private final OneTripQueries queries;

    DatabaseLedger(DirectConnections connections) {
        this.queries = new OneTripQueries(connections, SILENCE);
    }

    @Override
    public List<Answer> exchange(long serial, List<Ask> asks) throws SQLException {
        List<Long> reply = queries.commit(
                "select exchange_shares(?::uuid, ?, ?::json) as reply",
                row -> Sql.array(row, "reply", Long.class),
                replica,
                serial,
                asks.stream().map(ask -> json(ask).toString()).collect(Collectors.joining(",", "[", "]")));
        return IntStream.range(0, asks.size())
                .mapToObj(i -> new Answer(reply.get(3 * i), reply.get(3 * i + 1), reply.get(3 * i + 2) == 1))
                .toList();
    }

    void close() {
        queries.close();
    }

    private static ObjectNode json(Ask ask) {
        return Json.object()
                .put("key", ask.limit().key())
                .put("api_id", ask.limit().apiId())
                .put("token_id", ask.limit().tokenId())
                .put("requests", ask.limit().requests())
                .put("window_end", ask.windowEnd())
                .put("returned", ask.returned())
                .put("was_lent", ask.wasLent())
                .put("kept", ask.kept())
                .put("needed", ask.needed())
                .put("needed_are_spent", ask.neededAreSpent())
                .put("spare", ask.spare())
                .put("report_millis", ask.reportMillis());
    }
}
