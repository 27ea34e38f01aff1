package io.latchkey.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.exception.ConstraintViolationException;
import org.jspecify.annotations.Nullable;

/** The steps that every management change shares. All of them run in the transaction of the change. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Changes {
    private static final String UNIQUE_VIOLATION = "23505";
    private static final String FOREIGN_KEY_VIOLATION = "23503";

    /** Fired once an edit or deletion in {@link ApiName#ADMIN} is written. An observer may refuse it by throwing. */
    public record AdministrationChanged() {}

    private final EntityManager entities;
    private final Audit audit;
    private final Event<AdministrationChanged> administration;

    Changes(EntityManager entities, Audit audit, Event<AdministrationChanged> administration) {
        this.entities = entities;
        this.audit = audit;
        this.administration = administration;
    }

    /** The id of an API, active or not; a 404 if there is none. */
    public long apiId(ApiName api) {
        List<Long> found = !api.isValid()
                ? List.of()
                : entities.createQuery("select id from ApiEntity where account = ?1 and name = ?2", Long.class)
                        .setParameter(1, api.account())
                        .setParameter(2, api.name())
                        .getResultList();
        return found.stream().findFirst().orElseThrow(() -> notFound("API", api));
    }

    /**
     * Writes a new or changed row now, and lets go of it, so that a long transaction neither slows down nor reads it
     * stale.
     *
     * @param duplicate the answer if the row breaks its table's unique constraint
     */
    public void write(Object row, Problem duplicate) {
        try {
            entities.persist(row);
            entities.flush();
            entities.detach(row);
        } catch (ConstraintViolationException e) {
            throw switch (String.valueOf(e.getSQLState())) {
                case UNIQUE_VIOLATION -> duplicate.exception();
                case FOREIGN_KEY_VIOLATION ->
                    Problem.notFound("The API has just been deleted").exception();
                default -> e;
            };
        }
    }

    /** Audits a new item of a kind such as {@code role}. */
    public void created(Actor actor, String kind, ApiName api, String target) {
        audit.success(actor, kind + ".create", api.toString(), target, null);
    }

    /** Audits an edit or deletion. The detail names fields and never gives their values, which may be secret. */
    public void changed(Actor actor, String action, ApiName api, String target, @Nullable String detail) {
        entities.flush();
        if (api.equals(ApiName.ADMIN)) {
            administration.fire(new AdministrationChanged());
        }
        audit.success(actor, action, api.toString(), target, detail);
    }

    /** The fields in which two views differ, and the given write-only ones. */
    public static String difference(Record before, Record after, List<String> writeOnly) {
        JsonNode old = Json.tree(before);
        Stream<String> differing = Json.tree(after).properties().stream()
                .filter(field -> !field.getValue().equals(old.get(field.getKey())))
                .map(Map.Entry::getKey);
        return Stream.concat(differing, writeOnly.stream()).distinct().collect(Collectors.joining(", "));
    }

    public static ProblemException notFound(String kind, Object key) {
        return Problem.notFound("There is no " + kind + " " + Text.printable(key.toString(), Text.MAX_NAME))
                .exception();
    }
}
