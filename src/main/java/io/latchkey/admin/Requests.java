package io.latchkey.admin;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.filter.FilterService;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.input.Checks;
import io.latchkey.input.MergePatch;
import io.latchkey.item.Stored;
import io.latchkey.problem.Problem;
import io.latchkey.query.Filter;
import io.latchkey.query.FilterCall;
import io.latchkey.query.ListRequest;
import io.latchkey.wire.QueryString;
import io.latchkey.wire.Text;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what the current management request says outside its path and typed body. */
@Singleton
public class Requests {
    static final int PAGE_SIZE = 100;

    private static final List<String> LIST_PARAMETERS =
            List.of("sysfilter", "userfilter", "sysorder", "pagesize", "after");

    private final RoutingContext context;
    private final CurrentCaller caller;
    private final FilterService filters;

    Requests(RoutingContext context, CurrentCaller caller, FilterService filters) {
        this.context = context;
        this.caller = caller;
        this.filters = filters;
    }

    public Actor actor() {
        return caller.actor();
    }

    QueryString query() {
        return QueryString.of(context.request().query());
    }

    String accept() {
        return String.join(",", context.request().headers().getAll("Accept"));
    }

    /** For a body that no record describes. */
    public JsonNode json(InputStream stream) {
        return JsonBody.read(stream, context.request()::getHeader).asValue();
    }

    /** The edit that applies this patch, unless If-Match says otherwise. */
    <T extends Record> Function<Stored<T>, T> ifMatching(MergePatch<T> patch) {
        return current -> {
            checkIfMatch(current);
            return patch.applyTo(current.item());
        };
    }

    /** RFC 9110 section 13.1.1. A weak tag counts too, because a compressing proxy weakens ours. */
    void checkIfMatch(Stored<?> current) {
        List<String> headers = context.request().headers().getAll("If-Match");
        String tag = current.tag();
        boolean matches = headers.stream()
                .flatMap(header -> Arrays.stream(header.split(",")))
                .map(offered -> offered.strip().replaceFirst("^W/", "").replace("\"", ""))
                .anyMatch(offered -> offered.equals("*") || offered.equals(tag));
        if (!headers.isEmpty() && !matches) {
            throw Problem.preconditionFailed("If-Match: the item has changed since you read it; read it again")
                    .exception();
        }
    }

    /** For a list outside any one API, where there are no named filters. */
    public ListRequest list(int defaultSize) {
        return list(defaultSize, call -> {
            throw Problem.badInput("userfilter", "works only on the lists within an API")
                    .exception();
        });
    }

    ListRequest listWithin(ApiName api, int defaultSize) {
        return list(defaultSize, call -> filters.expand(api, call));
    }

    private ListRequest list(int defaultSize, Function<FilterCall, List<Filter>> namedFilters) {
        QueryString query = query();
        // Ignoring a misspelt parameter would list more than was meant, and a script would act on that.
        for (QueryString.Pair pair : query.pairs()) {
            Checks.require(
                    LIST_PARAMETERS.contains(pair.name()),
                    Text.printable(pair.name(), 64),
                    "is not a parameter of lists; they are " + String.join(", ", LIST_PARAMETERS));
        }
        ListRequest request = ListRequest.parse(
                all(query, "sysfilter"),
                single(query, "sysorder"),
                single(query, "pagesize"),
                single(query, "after"),
                defaultSize);
        return request.and(all(query, "userfilter").stream()
                .filter(text -> !text.isBlank())
                .flatMap(text -> namedFilters.apply(FilterCall.parse(text)).stream())
                .toList());
    }

    private static List<String> all(QueryString query, String name) {
        return query.named(name).stream().map(QueryString.Pair::value).toList();
    }

    private static @Nullable String single(QueryString query, String name) {
        List<String> values = all(query, name);
        Checks.require(values.size() <= 1, name, "is given twice");
        return values.isEmpty() ? null : values.get(0);
    }
}
