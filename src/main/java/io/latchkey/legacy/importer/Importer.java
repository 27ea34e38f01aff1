package io.latchkey.legacy.importer;

import static java.util.Objects.requireNonNull;

import io.latchkey.audit.Actor;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.legacy.export.Upload;
import io.latchkey.legacy.password.LegacyPasswords;
import io.latchkey.problem.Problem;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads, plans and writes an import. One runs at a time on a replica, which bounds the memory they take. */
@Singleton
class Importer {
    /** A few seconds of hashing. The hashes of a larger export are wrapped in the background. */
    private static final int USERS_WRAPPED_AT_ONCE = 32;

    private static final int PATIENCE_SECONDS = 30;

    private final PlanWriter writer;
    private final LegacyPasswords passwords;
    private final Semaphore turn = new Semaphore(1, true);

    Importer(PlanWriter writer, LegacyPasswords passwords) {
        this.writer = writer;
        this.passwords = passwords;
    }

    ImportReport run(String account, Upload upload, @Nullable Charset codePage, boolean dryRun, Actor actor)
            throws IOException {
        awaitTurn();
        try {
            var plan = new ImportPlan(account, upload.read(codePage), dryRun);
            // The report tells what the API has already. Each item that is written needs its own right too.
            actor.rights().require(Permission.INSERT, plan.name.path(), Reach.SELF);
            actor.rights().require(Permission.READ, plan.name.path(), Reach.ALL_BELOW);
            if (!dryRun && plan.users.size() <= USERS_WRAPPED_AT_ONCE) {
                plan.users.replaceAll(this::wrapped);
            }
            writer.write(plan, actor);
            return plan.report;
        } finally {
            turn.release();
        }
    }

    private ImportPlan.PlannedUser wrapped(ImportPlan.PlannedUser user) {
        String hash = passwords.wrap(requireNonNull(user.item().storedHash()).reveal());
        return new ImportPlan.PlannedUser(
                user.source(), user.exportedName(), user.item().withStoredHash(hash), user.disabledInExport());
    }

    private void awaitTurn() {
        try {
            if (turn.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw Problem.unavailable("another import is still running").exception();
    }
}
