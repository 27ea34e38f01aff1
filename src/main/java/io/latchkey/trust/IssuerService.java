package io.latchkey.trust;

import static java.util.Objects.requireNonNullElse;

import io.latchkey.api.ApiName;
import io.latchkey.api.IssuerFacts;
import io.latchkey.database.Sql;
import io.latchkey.grant.Rights;
import io.latchkey.item.ItemService;
import io.latchkey.item.ItemStore;
import io.latchkey.problem.Problem;
import io.latchkey.query.Field;
import io.latchkey.query.Listing;
import io.latchkey.role.RoleNames;
import io.latchkey.wire.Json;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An API's trusted issuers. */
@Singleton
public class IssuerService extends ItemService<String, Issuer, IssuerEntity> {
    private static final Listing<IssuerEntity> LISTING = Listing.orderedBy(
            "name",
            IssuerEntity.class,
            Field.text("name", "e.name"),
            Field.text("issuer", "e.issuer").unsortable(),
            Field.text("audience", "e.audience").unsortable(),
            Field.flag("singleUse", "e.singleUse"));

    private final RoleNames roles;
    private final Sql sql;

    IssuerService(ItemStore store, RoleNames roles, Sql sql) {
        super(store, "issuer", LISTING);
        this.roles = roles;
        this.sql = sql;
    }

    /** An issuer as an exchange would see it, also if its API is inactive. */
    public IssuerFacts factsOf(ApiName api, String name) {
        long id = inTransaction(() -> row(api, name, LockModeType.NONE))
                .orElseThrow(() -> ItemStore.notFound("issuer", name))
                .id;
        return sql.first(
                        "select to_jsonb(api_issuer) from api_issuer where id = ?",
                        row -> IssuerFacts.read(Json.read(row.getString(1))),
                        id)
                .orElseThrow(() -> ItemStore.notFound("issuer", name));
    }

    @Override
    protected void authorize(Rights rights, Issuer wanted, @Nullable Issuer before) {
        Issuer old = requireNonNullElse(before, Issuer.DEFAULTS);
        rights.reserveChange("issuer", old.issuer(), wanted.issuer());
        rights.reserveChange("jwks", old.jwks(), wanted.jwks());
        rights.reserveChange("jwksUri", old.jwksUri(), wanted.jwksUri());
        rights.reserveChange("caCertificate", old.caCertificate(), wanted.caCertificate());
    }

    @Override
    protected List<String> write(ApiName api, Issuer wanted, @Nullable Issuer before, IssuerEntity row) {
        wanted.copyTo(row);
        List<IssuerFacts.Rule> rules = new ArrayList<>();
        for (IssuerRule rule : wanted.rules()) {
            String field = "rules[" + rules.size() + "]";
            RuleCheck.check(field, rule, row.issuer);
            rules.add(new IssuerFacts.Rule(rule.claims(), roles.ids(row.apiId, field + ".roles", rule.roles())));
        }
        // Stored rules may still hold a deleted role. Dropping it would count as a change, and end tokens.
        if (before == null || !wanted.rules().equals(before.rules())) {
            row.rules = List.copyOf(rules);
        }
        return List.of();
    }

    @Override
    protected Function<IssuerEntity, Issuer> readerOf(List<IssuerEntity> rows) {
        var names =
                roles.namesFor(rows.stream().flatMap(row -> row.rules.stream()).map(IssuerFacts.Rule::roleIds));
        return row -> Issuer.of(
                row,
                row.rules.stream()
                        .map(rule -> new IssuerRule(new TreeMap<>(rule.claims()), names.apply(rule.roleIds())))
                        .toList());
    }

    @Override
    public String keyOf(Issuer issuer) {
        return issuer.name();
    }

    @Override
    protected Map<String, ?> attributesOf(String name) {
        return Map.of("name", name);
    }

    @Override
    protected IssuerEntity newRow(ApiName api) {
        var row = new IssuerEntity();
        row.apiId = store.apiId(api);
        return row;
    }

    @Override
    protected Problem duplicate(IssuerEntity row) {
        return Problem.conflict("name", "there is already an issuer " + row.name);
    }
}
