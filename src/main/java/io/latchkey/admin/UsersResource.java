package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import io.latchkey.spi.Secret;
import io.latchkey.user.UserDraft;
import io.latchkey.user.UserService;
import io.latchkey.user.UserView;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestPath;

/** An API's {@code users}. */
@Path("/admin/v1/apis/{account}/{api}/users")
@Access(Access.Rule.MANAGEMENT)
public class UsersResource {
    private final UserService users;
    private final NamedFilters filters;
    private final Requests request;
    private final Replies reply;

    UsersResource(UserService users, NamedFilters filters, Requests request, Replies reply) {
        this.users = users;
        this.filters = filters;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response list(@RestPath String account, @RestPath String api) {
        var owner = new ApiName(account, api);
        return reply.page(users.list(owner, request.list(Requests.PAGE_SIZE, call -> filters.expand(owner, call))));
    }

    @POST
    @ChangesNoDecision
    public Response create(@RestPath String account, @RestPath String api, InputStream body) {
        Fields fields = request.body(body);
        Optional<Secret> password = fields.secret("password");
        var draft = new UserDraft();
        read(fields, draft);
        fields.required("name", "password");
        UserView user = users.create(new ApiName(account, api), draft, password.orElseThrow(), request.actor());
        return reply.created(reply.item(user), user.name());
    }

    @GET
    @Path("{name}")
    public Response get(@RestPath String account, @RestPath String api, @RestPath String name) {
        return reply.item(users.get(new ApiName(account, api), name));
    }

    @PATCH
    @Path("{name}")
    public Response update(@RestPath String account, @RestPath String api, @RestPath String name, InputStream body) {
        Fields patch = request.body(body);
        Secret password = patch.secret("password").orElse(null);
        return reply.item(users.edit(
                new ApiName(account, api),
                name,
                password,
                (current, draft) -> {
                    request.checkIfMatch(current);
                    read(patch, draft);
                },
                request.actor()));
    }

    @DELETE
    @Path("{name}")
    public void delete(@RestPath String account, @RestPath String api, @RestPath String name) {
        users.delete(new ApiName(account, api), name, request::checkIfMatch, request.actor());
    }

    private static void read(Fields fields, UserDraft user) {
        fields.text("name", value -> user.name = value);
        fields.textOrNull("fullName", value -> user.fullName = value);
        fields.textOrNull("email", value -> user.email = value);
        fields.flag("active", value -> user.active = value);
        fields.texts("roles", value -> user.roles = value);
        fields.globals(user.globals, value -> user.globals = value);
        fields.integerOrNull("tokenLifetimeSeconds", value -> user.tokenLifetimeSeconds = value);
        fields.finish();
    }
}
