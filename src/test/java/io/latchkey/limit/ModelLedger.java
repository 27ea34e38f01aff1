package io.latchkey.limit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** The rules of the function exchange_shares, in memory. DatabaseLedgerTest holds the two equal. */
final class ModelLedger {
    private static final class Row {
        long taken;
        long lent;
        long lentUntil;
    }

    private final Map<String, Row> rows = new HashMap<>();
    private final LongSupplier millis;

    ModelLedger(LongSupplier millis) {
        this.millis = millis;
    }

    /** The ledger as one replica uses it. */
    Ledger forReplica() {
        Map<Long, List<Ledger.Answer>> latest = new HashMap<>();
        return (serial, asks) -> {
            latest.remove(serial - 1);
            return latest.computeIfAbsent(
                    serial, first -> asks.stream().map(this::apply).toList());
        };
    }

    private Ledger.Answer apply(Ledger.Ask ask) {
        long now = millis.getAsLong();
        Row row = rows.computeIfAbsent(ask.windowEnd() + " " + ask.limit().key(), key -> new Row());
        row.taken = Math.max(0, row.taken - ask.returned());
        long room = Math.max(0, ask.limit().requests() - row.taken);
        long forNeed = Math.min(ask.needed(), room);
        long extra = Math.min(ask.spare(), (room - forNeed) / 4);
        long others = Math.max(0, row.lent - ask.wasLent());
        long mine = ask.kept() + extra + (ask.neededAreSpent() ? 0 : forNeed);
        boolean othersHold = others > 0 && row.lentUntil > now;
        row.taken += forNeed + extra;
        row.lent = others + mine;
        row.lentUntil = Math.max(row.lentUntil, now + (mine > 0 ? ask.reportMillis() : 0));
        return new Ledger.Answer(forNeed + extra, room - forNeed - extra, othersHold);
    }
}
