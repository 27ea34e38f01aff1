package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.api.Changes;
import io.latchkey.api.FilterEntity;
import io.latchkey.api.RoleService;
import io.latchkey.api.Rules;
import io.latchkey.audit.Actor;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.Filter;
import io.latchkey.query.FilterCall;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import io.latchkey.query.Pager;
import io.latchkey.token.TokenService;
import io.latchkey.user.UserService;
import io.latchkey.wire.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Stores an API's named filters, and expands calls of them. */
@ApplicationScoped
@Transactional
class NamedFilters {
    private static final int MAX_LENGTH = 4096;
    private static final Listing<FilterEntity> LISTING = Listing.orderedBy(
            "name",
            FilterEntity.class,
            Field.text("name", "e.name"),
            Field.text("filter", "e.filter").unsortable());

    @RegisterForReflection
    record View(String name, String filter) {
        static View of(FilterEntity stored) {
            return new View(stored.name, stored.filter);
        }
    }

    private final Changes changes;
    private final Pager pager;

    NamedFilters(Changes changes, Pager pager) {
        this.changes = changes;
        this.pager = pager;
    }

    List<Filter> expand(ApiName api, FilterCall call) {
        FilterEntity stored = stored(api, call.name(), LockModeType.NONE)
                .orElseThrow(() -> Problem.badInput(
                                "userfilter", "there is no filter " + Text.printable(call.name(), Text.MAX_NAME))
                        .exception());
        return call.applyTo(stored.filter);
    }

    Page<View> list(ApiName api, ListRequest request) {
        return pager.page(LISTING, Map.of("apiId", changes.apiId(api)), request).map(View::of);
    }

    View get(ApiName api, String name) {
        return View.of(existing(api, name, LockModeType.NONE));
    }

    View create(ApiName api, View wanted, Actor actor) {
        var stored = new FilterEntity();
        stored.apiId = changes.apiId(api);
        write(stored, wanted);
        changes.created(actor, "filter", api, stored.name);
        return View.of(stored);
    }

    View edit(ApiName api, String name, UnaryOperator<View> change, Actor actor) {
        FilterEntity stored = existing(api, name, LockModeType.PESSIMISTIC_WRITE);
        View before = View.of(stored);
        write(stored, change.apply(before));
        View after = View.of(stored);
        changes.changed(actor, "filter.update", api, before.name(), Changes.difference(before, after, List.of()));
        return after;
    }

    void delete(ApiName api, String name, Consumer<View> precondition, Actor actor) {
        FilterEntity stored = existing(api, name, LockModeType.PESSIMISTIC_WRITE);
        precondition.accept(View.of(stored));
        stored.delete();
        changes.changed(actor, "filter.delete", api, stored.name, null);
    }

    private void write(FilterEntity stored, View wanted) {
        stored.name = Rules.key("name", wanted.name());
        Rules.text("filter", wanted.filter(), MAX_LENGTH);
        checkFitsSomeList(Filter.parse("filter", wanted.filter()));
        stored.filter = wanted.filter();
        changes.write(stored, Problem.conflict("name", "there is already a filter " + stored.name));
    }

    /** If it fits none, the error is the one for tokens, which is what filters are mostly for. */
    private static void checkFitsSomeList(List<Filter> filters) {
        if (Stream.of(UserService.LISTING, RoleService.LISTING, LISTING).noneMatch(listing -> listing.fits(filters))) {
            TokenService.LISTING.check(filters);
        }
    }

    private FilterEntity existing(ApiName api, String name, LockModeType lock) {
        return stored(api, name, lock).orElseThrow(() -> Changes.notFound("filter", name));
    }

    private Optional<FilterEntity> stored(ApiName api, String name, LockModeType lock) {
        long apiId = changes.apiId(api);
        return !Text.isStorable(name)
                ? Optional.empty()
                : FilterEntity.<FilterEntity>find("apiId = ?1 and name = ?2", apiId, Text.normalize(name))
                        .withLock(lock)
                        .singleResultOptional();
    }
}
