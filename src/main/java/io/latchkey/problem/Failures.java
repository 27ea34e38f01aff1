package io.latchkey.problem;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.jboss.logging.Logger;

/** Decides what a client is told about an exception. */
public final class Failures {
    private static final Logger LOG = Logger.getLogger(Failures.class);

    /**
     * SQLSTATE prefixes for "try again": connection, transaction rollback, resources, operator intervention, system
     * error, read-only server, lock not available, and a login that the server refuses. The last is the driver's own, for
     * a connection attempt that the pool has interrupted.
     */
    private static final List<String> TRANSIENT_STATES =
            List.of("08", "40", "53", "57", "58", "25006", "55P03", "28", "3D", "99999");

    private Failures() {}

    public static Problem toProblem(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof ProblemException known) {
                return known.problem();
            }
            if (cause instanceof WebApplicationException web
                    && web.getResponse().getStatus() < 500) {
                return fromFramework(web.getResponse());
            }
            if (cause instanceof TimeoutException || cause instanceof RejectedExecutionException) {
                OutageLog.failure("Work was refused or took too long", cause);
                return Problem.unavailable("the server is overloaded or its database does not answer");
            }
            if (isDatabaseOutage(cause)) {
                // A failed commit carries the database's own words as a suppressed exception, if at all.
                Throwable[] suppressed = cause.getSuppressed();
                OutageLog.failure(
                        "The database is unavailable", suppressed.length == 0 ? cause : rootOf(suppressed[0]));
                return Problem.unavailable("the database does not answer");
            }
        }
        String id = UUID.randomUUID().toString();
        LOG.errorf(failure, "Internal error %s", id);
        return Problem.bug(id);
    }

    /** For a failure that no client waits for. An outage is logged at a bounded rate, and a bug with its stack trace. */
    public static void log(Throwable failure) {
        var unused = toProblem(failure);
    }

    private static Throwable rootOf(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null || failure instanceof SQLException ? failure : rootOf(cause);
    }

    private static boolean isDatabaseOutage(Throwable failure) {
        if (failure instanceof SQLException sql) {
            // The pool's own time-outs have no state.
            String state = sql.getSQLState();
            return state == null || TRANSIENT_STATES.stream().anyMatch(state::startsWith);
        }
        // A commit that failed on a lost connection arrives without its cause.
        return failure.getCause() == null
                && (failure instanceof jakarta.transaction.RollbackException
                        || failure instanceof jakarta.transaction.HeuristicMixedException);
    }

    // The framework's own message can repeat the URL, and with it a token.
    private static Problem fromFramework(Response response) {
        int status = response.getStatus();
        Problem problem = Problem.ofStatus(
                status,
                status == 404 ? "No such resource" : response.getStatusInfo().getReasonPhrase());
        String allow = response.getHeaderString("Allow");
        return allow == null ? problem : problem.withHeader("Allow", allow);
    }
}
