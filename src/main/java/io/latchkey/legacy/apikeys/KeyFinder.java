package io.latchkey.legacy.apikeys;

import static io.latchkey.input.Checks.require;

import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.item.ItemStore;
import io.latchkey.item.Stored;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.Filter;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Literal;
import io.latchkey.query.Operator;
import io.latchkey.query.Page;
import io.latchkey.query.Pager;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenKey;
import io.latchkey.token.TokenService;
import io.latchkey.token.TokenValues;
import io.latchkey.wire.Text;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Reads tokens across all projects, by the vendor's field names. */
@ApplicationScoped
@Transactional
class KeyFinder {
    private static final String PROJECT_NAME = "project_url_name";
    private static final Set<String> PROJECT_FIELDS = Set.of("project_ident", PROJECT_NAME, "account_url_name");
    private static final Listing<TokenEntity> LISTING = Listing.orderedBy(
            "ident",
            TokenEntity.class,
            Field.integer("ident", "e.id"),
            Field.text("name", "e.name").nullable(),
            Field.text("description", "e.description").nullable().unsortable(),
            Field.derived("apikey", "e.hash", value -> TokenKey.hash(Secret.of(TokenValues.presented(value)))),
            Field.flag("is_active", "e.active"),
            Field.flag("is_created_by_auth_service", "(case when e.origin = 'admin' then false else true end)"),
            Field.text("account_url_name", "(select a.account from ApiEntity a where a.id = e.apiId)"),
            Field.text(PROJECT_NAME, "(select a.name from ApiEntity a where a.id = e.apiId)"),
            Field.integer("project_ident", "e.apiId"),
            Field.text("user_identifier", "e.userIdentifier").nullable(),
            Field.timestamp("expiration", "e.expiration").nullable());

    private final Pager pager;
    private final Projects projects;

    private final TokenService tokens;

    KeyFinder(Pager pager, Projects projects, TokenService tokens) {
        this.pager = pager;
        this.projects = projects;

        this.tokens = tokens;
    }

    Page<KeyRow> list(ListRequest request) {
        Page<TokenEntity> page = pager.page(
                LISTING,
                scope(request),
                projects.readable(request, "apiId", Reach.SELF, "tokens").and(projects.withoutAdmin("project_ident")));
        var reader = tokens.readerOf(page.items());
        Map<Long, Optional<Project>> owners = new HashMap<>();
        List<KeyRow> rows = new ArrayList<>();
        for (TokenEntity token : page.items()) {
            owners.computeIfAbsent(token.apiId, projects::withIdent)
                    .ifPresent(owner -> rows.add(new KeyRow(owner, Stored.of(reader.apply(token), token), null)));
        }
        return new Page<>(rows, page.after());
    }

    KeyRow get(long ident) {
        Project project = ownerOf(ident);
        projects.rights().require(Permission.READ, project.name().path("tokens", Long.toString(ident)), Reach.SELF);
        return new KeyRow(project, tokens.get(project.name(), ident), null);
    }

    Project ownerOf(long ident) {
        return projects.ofToken(ident).orElseThrow(() -> ItemStore.notFound("token", ident));
    }

    /** The ident of the project's one token that equals the row in the fields of its merge key. */
    Optional<Long> match(Project project, KeyInput row) {
        // Labels are stored without outer white space, except by version 0.1.
        return match(project, row, UnaryOperator.identity()).or(() -> match(project, row, Text::trim));
    }

    private Optional<Long> match(Project project, KeyInput row, UnaryOperator<String> spelling) {
        List<String> key = row.mergeKey().isEmpty() ? List.of("ident") : row.mergeKey();
        List<Filter.Pair> pairs = new ArrayList<>();
        for (String field : key) {
            if (field.equals("ident") || field.equals("apikey")) {
                Secret value = row.chosenValue();
                Object wanted = field.equals("ident") ? row.ident() : value == null ? null : value.reveal();
                if (wanted == null) {
                    require(field.equals("ident"), "apikey", "is in the merge key, so it must be given");
                    return Optional.empty();
                }
                pairs.add(new Filter.Pair(field, new Literal.Text(wanted.toString())));
            } else if (!PROJECT_FIELDS.contains(field)) {
                pairs.addAll(byLabel(field, row, spelling));
            }
        }
        require(!pairs.isEmpty(), "@metadata.key", "must name ident, name, apikey or user_identifier");
        var filter = new Filter("@metadata.key", Operator.EQUAL, false, false, pairs);
        Page<Long> found = pager.page(
                        LISTING, Map.of("apiId", project.ident()), new ListRequest(List.of(filter), null, 1, null))
                .map(token -> token.id);
        if (found.after() != null) {
            throw Problem.conflict("@metadata.key", "matches more than one token of " + project.name())
                    .exception();
        }
        return found.items().stream().findFirst();
    }

    /** A user's sign-on tokens can share these with the token that is meant. */
    private static List<Filter.Pair> byLabel(String field, KeyInput row, UnaryOperator<String> spelling) {
        require(
                field.equals("name") || field.equals("user_identifier"),
                "@metadata.key",
                "may name only ident, name, apikey, user_identifier and the project");
        String value = row.text(field);
        if (value == null) {
            throw Problem.badInput(field, "is in the merge key, so it must be given")
                    .exception();
        }
        return List.of(
                new Filter.Pair(field, new Literal.Text(spelling.apply(value))),
                new Filter.Pair("is_created_by_auth_service", new Literal.Bool(false)));
    }

    /** Clients ask by the project's name. Its number lets PostgreSQL use an index rather than look each token's up. */
    private Map<String, Long> scope(ListRequest request) {
        for (Filter filter : request.filters()) {
            for (Filter.Pair pair : filter.pairs()) {
                boolean exact = filter.operator() == Operator.EQUAL && !filter.ignoreCase() && !filter.anyPair();
                if (exact && pair.field().equals(PROJECT_NAME) && pair.value() instanceof Literal.Text name) {
                    List<Project> named = projects.named(name.value());
                    return named.size() == 1 ? Map.of("apiId", named.get(0).ident()) : Map.of();
                }
            }
        }
        return Map.of();
    }
}
