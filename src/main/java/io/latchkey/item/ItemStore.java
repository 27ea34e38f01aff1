package io.latchkey.item;

import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.audit.Audit;
import io.latchkey.database.NumberedEntity;
import io.latchkey.input.InputValidator;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import io.latchkey.query.Pager;
import io.latchkey.wire.Text;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.TypedQuery;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.hibernate.exception.ConstraintViolationException;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a change that are the same for every collection. They keep the persistence context empty between items,
 * so that a transaction with many thousands of items neither slows down nor reads a stale row.
 */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class ItemStore {
    private static final String UNIQUE_VIOLATION = "23505";
    private static final String FOREIGN_KEY_VIOLATION = "23503";

    /** Fired once an edit or deletion in {@link ApiName#ADMIN} is written. An observer may refuse it by throwing. */
    public record AdministrationChanged() {}

    private record IdOf(ApiName api) {}

    private final TransactionMemo memo;
    private final EntityManager entities;
    private final Pager pager;
    private final InputValidator validator;
    private final Audit audit;
    private final Event<AdministrationChanged> administration;

    ItemStore(
            TransactionMemo memo,
            EntityManager entities,
            Pager pager,
            InputValidator validator,
            Audit audit,
            Event<AdministrationChanged> administration) {
        this.memo = memo;
        this.entities = entities;
        this.pager = pager;
        this.validator = validator;
        this.audit = audit;
        this.administration = administration;
    }

    public static ProblemException notFound(String kind, Object key) {
        return Problem.notFound("There is no " + kind + " " + Text.printable(key.toString(), Text.MAX_NAME))
                .exception();
    }

    /** The id of an API, active or not; a 404 if there is none. */
    public long apiId(ApiName api) {
        return memo.get(new IdOf(api), () -> findApiId(api));
    }

    /** Call it as an API or a role is written, or a token is rotated. */
    public void forgetLookUps() {
        memo.forget();
    }

    private long findApiId(ApiName api) {
        List<Long> found = !api.isValid()
                ? List.of()
                : entities.createQuery("select id from ApiEntity where account = ?1 and name = ?2", Long.class)
                        .setParameter(1, api.account())
                        .setParameter(2, api.name())
                        .getResultList();
        return found.stream().findFirst().orElseThrow(() -> notFound("API", api));
    }

    /** The one step that needs no transaction, so that bad input can be refused before slow work. */
    @Transactional(Transactional.TxType.SUPPORTS)
    public <T extends Record> void validate(T wanted, @Nullable T before) {
        validator.check(wanted, before);
    }

    public <E> Page<E> page(Listing<E> listing, Map<String, ?> scope, ListRequest request) {
        return pager.page(listing, scope, request);
    }

    <E> Optional<E> find(Class<E> entity, Map<String, ?> attributes, LockModeType lock) {
        if (attributes.values().stream().anyMatch(value -> value instanceof String text && !Text.isStorable(text))) {
            return Optional.empty();
        }
        flushAndForget();
        String where =
                attributes.keySet().stream().map(name -> name + " = :" + name).collect(Collectors.joining(" and "));
        TypedQuery<E> query = entities.createQuery("from " + entity.getName() + " where " + where, entity);
        attributes.forEach(query::setParameter);
        return query.setLockMode(lock).getResultList().stream().findFirst();
    }

    /** Writes a new or changed row now. A changed one is then read again, for what triggers did to it. */
    public void save(NumberedEntity row, Problem duplicate) {
        boolean changed = entities.contains(row);
        try {
            entities.persist(row);
            entities.flush();
        } catch (ConstraintViolationException e) {
            throw switch (String.valueOf(e.getSQLState())) {
                case UNIQUE_VIOLATION -> duplicate.exception();
                case FOREIGN_KEY_VIOLATION ->
                    Problem.notFound("The API has just been deleted").exception();
                default -> e;
            };
        }
        if (changed) {
            entities.refresh(row);
        }
    }

    void remove(NumberedEntity row) {
        entities.remove(row);
        entities.flush();
    }

    void created(Actor actor, String action, ApiName api, String target) {
        audit.success(actor, action, api.toString(), target, null);
        flushAndForget();
    }

    /** Audits an edit or deletion. The detail names fields and never gives their values, which may be secret. */
    public void changed(Actor actor, String action, ApiName api, String target, @Nullable String detail) {
        // Every edit passes here before its commit, also one that is no part of the common routine.
        actor.rights().requireAdministratorToChange(api.path());
        if (api.equals(ApiName.ADMIN)) {
            administration.fire(new AdministrationChanged());
        }
        audit.success(actor, action, api.toString(), target, detail);
        flushAndForget();
    }

    private void flushAndForget() {
        entities.flush();
        entities.clear();
    }
}
