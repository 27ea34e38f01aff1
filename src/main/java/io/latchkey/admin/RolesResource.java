package io.latchkey.admin;

import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.api.ApiName;
import io.latchkey.api.RoleDraft;
import io.latchkey.api.RoleService;
import io.latchkey.api.RoleView;
import io.latchkey.gate.Access;
import io.latchkey.grant.Grant;
import io.latchkey.grant.Permission;
import io.latchkey.problem.Problem;
import io.latchkey.wire.Text;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestPath;

/** An API's {@code roles}. */
@Path("/admin/v1/apis/{account}/{api}/roles")
@Access(Access.Rule.MANAGEMENT)
public class RolesResource {
    private final RoleService roles;
    private final NamedFilters filters;
    private final Requests request;
    private final Replies reply;

    RolesResource(RoleService roles, NamedFilters filters, Requests request, Replies reply) {
        this.roles = roles;
        this.filters = filters;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response list(@RestPath String account, @RestPath String api) {
        var owner = new ApiName(account, api);
        return reply.page(roles.list(owner, request.list(Requests.PAGE_SIZE, call -> filters.expand(owner, call))));
    }

    @POST
    public Response create(@RestPath String account, @RestPath String api, InputStream body) {
        var draft = new RoleDraft();
        read(request.body(body), draft);
        RoleView role = roles.create(new ApiName(account, api), draft, request.actor());
        return reply.created(reply.item(role), role.name());
    }

    @GET
    @Path("{name}")
    public Response get(@RestPath String account, @RestPath String api, @RestPath String name) {
        return reply.item(roles.get(new ApiName(account, api), name));
    }

    @PATCH
    @Path("{name}")
    public Response update(@RestPath String account, @RestPath String api, @RestPath String name, InputStream body) {
        Fields patch = request.body(body);
        return reply.item(roles.edit(
                new ApiName(account, api),
                name,
                (current, draft) -> {
                    request.checkIfMatch(current);
                    read(patch, draft);
                },
                request.actor()));
    }

    @DELETE
    @Path("{name}")
    public void delete(@RestPath String account, @RestPath String api, @RestPath String name) {
        roles.delete(new ApiName(account, api), name, request::checkIfMatch, request.actor());
    }

    private static void read(Fields fields, RoleDraft role) {
        fields.text("name", value -> role.name = value);
        fields.textOrNull("description", value -> role.description = value);
        fields.list("grants", RolesResource::grant, value -> role.grants = value);
        fields.finish();
    }

    private static Grant grant(String path, JsonNode value) {
        Fields grant = Fields.of(path, value);
        Optional<String> resource = grant.text("resource");
        List<Permission> permissions = new ArrayList<>();
        grant.list("permissions", RolesResource::permission, permissions::addAll);
        grant.finish();
        grant.required("resource", "permissions");
        return new Grant(resource.orElseThrow(), permissions);
    }

    private static Permission permission(String path, JsonNode value) {
        String word = Fields.asText(path, value);
        return Permission.named(word)
                .orElseThrow(() -> Problem.badInput(
                                path, "'" + Text.printable(word, 64) + "' is not read, insert, update or delete")
                        .exception());
    }
}
