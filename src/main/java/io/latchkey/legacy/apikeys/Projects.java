package io.latchkey.legacy.apikeys;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiName;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.database.Sql;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.Rights;
import io.latchkey.item.ItemStore;
import io.latchkey.query.Field;
import io.latchkey.query.Filter;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Page;
import io.latchkey.query.Pager;
import io.latchkey.wire.Json;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** APIs as the vendor's projects and accounts. {@code abl/admin} is not one: it is managed at /admin/v1 alone. Nor is an API that is out of the caller's reach. */
@ApplicationScoped
@Transactional
class Projects {
    // An account is only a name here, so it borrows the number of its oldest API.
    private static final String ACCOUNT_IDENT =
            "(select min(a.id) from ApiEntity a where a.account = e.account and not (a.account = 'abl' and a.name = 'admin'))";
    private static final Listing<ApiEntity> PROJECTS = Listing.orderedBy(
            "ident",
            ApiEntity.class,
            Field.integer("ident", "e.id"),
            Field.text("name", "coalesce(e.title, e.name)"),
            Field.text("url_name", "e.name"),
            Field.flag("is_active", "e.active"),
            Field.integer("account_ident", ACCOUNT_IDENT),
            Field.text("account_url_name", "e.account"));
    private static final Listing<ApiEntity> ACCOUNTS = Listing.orderedBy(
            "ident",
            ApiEntity.class,
            Field.integer("ident", "e.id"),
            Field.text("name", "e.account"),
            Field.text("url_name", "e.account"),
            Field.integer("offset_in_account", "(e.id - " + ACCOUNT_IDENT + ")").unsortable());
    private static final String SELECT =
            "select id, account, name from api where (account, name) <> ('abl', 'admin') and ";

    private final Pager pager;
    private final ItemStore store;
    private final Sql sql;

    private final ApiService apis;
    private final CurrentCaller caller;

    Projects(Pager pager, ItemStore store, Sql sql, ApiService apis, CurrentCaller caller) {
        this.apis = apis;
        this.caller = caller;
        this.pager = pager;
        this.store = store;
        this.sql = sql;
    }

    Page<ObjectNode> projects(ListRequest request) {
        return pager.page(
                        PROJECTS,
                        Map.of(),
                        readable(request, "id", Reach.SOMEWHERE).and(withoutAdmin("ident")))
                .map(api -> Json.object()
                        .put("ident", api.id)
                        .put("name", api.title == null ? api.name : api.title)
                        .put("url_name", api.name)
                        .putNull("comments")
                        .put("is_active", api.active)
                        .put("account_ident", accountIdent(api.account))
                        .put("account_url_name", api.account));
    }

    Page<ObjectNode> accounts(ListRequest request) {
        List<String> readable = query("true").stream()
                .map(Project::name)
                .filter(api -> rights().may(Permission.READ, api.path(), Reach.SOMEWHERE))
                .map(ApiName::account)
                .distinct()
                .toList();
        return pager.page(
                        ACCOUNTS,
                        Map.of(),
                        request.among("account", readable).and(Filter.parse("sysfilter", "equal(offset_in_account:0)")))
                .map(api -> Json.object()
                        .put("ident", api.id)
                        .put("name", api.account)
                        .put("url_name", api.account));
    }

    Rights rights() {
        return caller.get().rights();
    }

    /** Keeps a list to the APIs of which the caller can read this {@code part}. */
    ListRequest readable(ListRequest request, String idAttribute, Reach reach, String... part) {
        Rights rights = rights();
        return apis.limitTo(request, idAttribute, rights, api -> rights.may(Permission.READ, api.path(part), reach));
    }

    List<Filter> withoutAdmin(String identField) {
        return Filter.parse("sysfilter", "notequal(" + identField + ":" + store.apiId(ApiName.ADMIN) + ")");
    }

    Optional<Project> withIdent(long ident) {
        return find("id = ?", ident).stream().findFirst();
    }

    Optional<Project> ofToken(long tokenIdent) {
        return find("id = (select api_id from token where id = ?)", tokenIdent).stream()
                .findFirst();
    }

    /** One for each account that has an API of this name. */
    List<Project> named(String urlName) {
        return ApiName.isValidPart(urlName) ? find("name = ?", urlName) : List.of();
    }

    private long accountIdent(String account) {
        return query("account = ? order by id limit 1", account).stream()
                .mapToLong(Project::ident)
                .findFirst()
                .orElse(0);
    }

    private List<Project> find(String condition, Object value) {
        Rights rights = rights();
        return query(condition, value).stream()
                .filter(project -> rights.reaches(project.name().path()))
                .toList();
    }

    private List<Project> query(String condition, Object... values) {
        return sql.list(
                SELECT + condition,
                row -> new Project(row.getLong(1), new ApiName(row.getString(2), row.getString(3))),
                values);
    }
}
