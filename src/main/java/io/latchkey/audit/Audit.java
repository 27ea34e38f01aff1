package io.latchkey.audit;

import io.latchkey.database.Sql;
import io.latchkey.upkeep.Schedule;
import io.latchkey.wire.Text;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.transaction.Transactional;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Writes the audit trail, and keeps it bounded. */
@ApplicationScoped
public class Audit {
    private static final int MAX_TEXT = 512;
    private static final int FAILURES_PER_MINUTE = 600;
    private static final int FAILURES_KEPT = 100_000;

    private static final int BATCH_SIZE = 1000;
    private static final ThreadLocal<@Nullable List<AuditEntry>> BATCH = new ThreadLocal<>();

    private final Sql sql;
    private final Clock clock;
    private final Duration retention;
    private final AtomicInteger failuresThisMinute = new AtomicInteger();

    Audit(
            Sql sql,
            Clock clock,
            @ConfigProperty(name = "latchkey.audit-retention", defaultValue = "90d") Duration retention) {
        this.sql = sql;
        this.clock = clock;
        this.retention = retention;
    }

    void checkSettings(@Observes StartupEvent event) {
        if (retention.isNegative() || retention.isZero()) {
            throw new IllegalArgumentException("LATCHKEY_AUDIT_RETENTION must be positive, such as 90d");
        }
    }

    /** Records a change in the transaction that makes it. The action reads {@code token.disable}. */
    @Transactional(Transactional.TxType.MANDATORY)
    public void success(
            Actor actor, String action, @Nullable String api, @Nullable String target, @Nullable String detail) {
        AuditEntry entry = entry(actor, action, api, target, "success", detail);
        List<AuditEntry> batch = BATCH.get();
        if (batch == null) {
            entry.persist();
            return;
        }
        batch.add(entry);
        if (batch.size() == BATCH_SIZE) {
            write(batch);
        }
    }

    /** Runs work that makes many changes in the present transaction, and writes their entries many at a time. */
    @Transactional(Transactional.TxType.MANDATORY)
    public void inBatches(Runnable work) {
        List<AuditEntry> batch = new ArrayList<>();
        BATCH.set(batch);
        try {
            work.run();
            write(batch);
        } finally {
            BATCH.remove();
        }
    }

    /** Records a refusal. Anyone can cause one, so past a rate they are only counted. */
    public void failure(
            Actor actor, String action, @Nullable String api, @Nullable String target, @Nullable String detail) {
        if (failuresThisMinute.incrementAndGet() <= FAILURES_PER_MINUTE) {
            QuarkusTransaction.requiringNew()
                    .run(() ->
                            entry(actor, action, api, target, "failure", detail).persist());
        }
    }

    /** Every API that has an entry, deleted ones too. It skips through the index, and reads one entry of each. */
    public List<String> apis() {
        return sql.list("""
                with recursive named (api) as (
                    select min(api) from audit
                    union all
                    select (select min(api) from audit where api > named.api) from named where api is not null)
                select api from named where api is not null""", row -> row.getString(1));
    }

    void schedule(@Observes Schedule schedule) {
        schedule.every(Duration.ofMinutes(1), this::summarizeFailures);
        schedule.everyPurgeInterval(this::purge);
    }

    private void summarizeFailures() {
        int unlisted = failuresThisMinute.getAndSet(0) - FAILURES_PER_MINUTE;
        if (unlisted > 0) {
            String detail = unlisted + " more failures in one minute are not listed";
            QuarkusTransaction.requiringNew()
                    .run(() -> entry(Actor.SYSTEM, "audit.overflow", null, null, "failure", detail)
                            .persist());
        }
    }

    private void purge() {
        sql.inBatches("""
                delete from audit where id = any (array(
                    select id from audit where at < ? limit ? for update skip locked))""", clock.instant().minus(retention));
        // Failures have a cap of their own, so that a flood cannot push a change out of the trail.
        sql.inBatches("""
                delete from audit where id = any (array(
                    select id from audit where outcome = 'failure'
                    and id <= (select id from audit where outcome = 'failure' order by id desc offset ? limit 1)
                    limit ? for update skip locked))""", FAILURES_KEPT);
    }

    private void write(List<AuditEntry> batch) {
        Object[] columns = Stream.<Function<AuditEntry, @Nullable String>>of(
                        entry -> entry.at.toString(),
                        entry -> entry.actor,
                        entry -> entry.address,
                        entry -> entry.action,
                        entry -> entry.api,
                        entry -> entry.target,
                        entry -> entry.outcome,
                        entry -> entry.detail)
                .map(column -> batch.stream().map(column).toArray(String[]::new))
                .toArray();
        sql.execute("""
                insert into audit (at, actor, address, action, api, target, outcome, detail)
                select * from unnest(?::timestamptz[], ?::text[], ?::text[], ?::text[], ?::text[], ?::text[], ?::text[], ?::text[])""", columns);
        batch.clear();
    }

    private AuditEntry entry(
            Actor actor,
            String action,
            @Nullable String api,
            @Nullable String target,
            String outcome,
            @Nullable String detail) {
        AuditEntry entry = new AuditEntry();
        entry.at = clock.instant().truncatedTo(ChronoUnit.MILLIS);
        entry.actor = Text.printable(actor.name(), MAX_TEXT);
        entry.address = actor.address();
        entry.action = action;
        entry.api = api;
        entry.target = target == null ? null : Text.printable(target, MAX_TEXT);
        entry.outcome = outcome;
        entry.detail = detail == null ? null : Text.printable(detail, MAX_TEXT);
        return entry;
    }
}
