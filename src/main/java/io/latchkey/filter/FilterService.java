package io.latchkey.filter;

import io.latchkey.api.ApiName;
import io.latchkey.item.ItemService;
import io.latchkey.item.ItemStore;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.Filter;
import io.latchkey.query.FilterCall;
import io.latchkey.query.Listing;
import io.latchkey.role.RoleService;
import io.latchkey.token.TokenService;
import io.latchkey.user.UserService;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stores an API's named filters, and expands calls of them. */
@Singleton
public class FilterService extends ItemService<String, NamedFilter, FilterEntity> {
    private static final NamedFilter INITIAL = new NamedFilter("byName", "like_uc(name:{name})");
    private static final Listing<FilterEntity> LISTING = Listing.orderedBy(
            "name",
            FilterEntity.class,
            Field.text("name", "e.name"),
            Field.text("filter", "e.filter").unsortable());

    FilterService(ItemStore store) {
        super(store, "filter", LISTING);
    }

    public List<Filter> expand(ApiName api, FilterCall call) {
        String unknown = "there is no filter " + Text.printable(call.name(), Text.MAX_NAME);
        return find(api, call.name())
                .map(stored -> call.applyTo(stored.item().filter()))
                .orElseThrow(() -> Problem.badInput("userfilter", unknown).exception());
    }

    /** Adds the filter that a new API starts with. It is part of the API's creation, and is not audited apart. */
    public void addInitial(ApiName api) {
        FilterEntity row = newRow(api);
        write(api, INITIAL, null, row);
        store.save(row, duplicate(row));
    }

    @Override
    protected List<String> write(ApiName api, NamedFilter wanted, @Nullable NamedFilter before, FilterEntity row) {
        List<Filter> filters = Filter.parse("filter", wanted.filter());
        // If it fits no list, the error is the one for tokens, which is what filters are mostly for.
        if (Stream.of(UserService.LISTING, RoleService.LISTING, LISTING).noneMatch(listing -> listing.fits(filters))) {
            TokenService.LISTING.check(filters);
        }
        row.name = Text.normalize(wanted.name());
        row.filter = wanted.filter();
        return List.of();
    }

    @Override
    protected Function<FilterEntity, NamedFilter> readerOf(List<FilterEntity> rows) {
        return row -> new NamedFilter(row.name, row.filter);
    }

    @Override
    public String keyOf(NamedFilter filter) {
        return filter.name();
    }

    @Override
    protected Map<String, ?> attributesOf(String name) {
        return Map.of("name", Text.normalize(name));
    }

    @Override
    protected FilterEntity newRow(ApiName api) {
        var row = new FilterEntity();
        row.apiId = store.apiId(api);
        return row;
    }

    @Override
    protected Problem duplicate(FilterEntity row) {
        return Problem.conflict("name", "there is already a filter " + row.name);
    }
}
