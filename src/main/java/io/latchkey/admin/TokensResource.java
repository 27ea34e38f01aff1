package io.latchkey.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiName;
import io.latchkey.api.Rules;
import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import io.latchkey.problem.Problem;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenDraft;
import io.latchkey.token.TokenService;
import io.latchkey.token.TokenView;
import io.latchkey.wire.Json;
import io.latchkey.wire.Timestamps;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** An API's {@code tokens}. */
@Path("/admin/v1/apis/{account}/{api}/tokens")
@Access(Access.Rule.MANAGEMENT)
public class TokensResource {
    private static final int PAGE_SIZE = 10;

    private final TokenService tokens;
    private final NamedFilters filters;
    private final Requests request;
    private final Replies reply;

    TokensResource(TokenService tokens, NamedFilters filters, Requests request, Replies reply) {
        this.tokens = tokens;
        this.filters = filters;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response list(@RestPath String account, @RestPath String api) {
        var owner = new ApiName(account, api);
        return reply.page(tokens.list(owner, request.list(PAGE_SIZE, call -> filters.expand(owner, call))));
    }

    @POST
    @ChangesNoDecision
    public Response create(@RestPath String account, @RestPath String api, InputStream body) {
        var draft = new TokenDraft();
        read(request.body(body), null, draft);
        Rules.require(draft.name != null, "name", "is required");
        TokenService.Issued issued = tokens.create(new ApiName(account, api), draft, request.actor());
        return reply.created(withValue(issued), Long.toString(issued.token().id()));
    }

    @GET
    @Path("{id}")
    public Response get(@RestPath String account, @RestPath String api, @RestPath String id) {
        return reply.item(tokens.get(new ApiName(account, api), number(id)));
    }

    @PATCH
    @Path("{id}")
    public Response update(@RestPath String account, @RestPath String api, @RestPath String id, InputStream body) {
        Fields patch = request.body(body);
        return reply.item(tokens.edit(
                new ApiName(account, api),
                number(id),
                (current, draft) -> {
                    request.checkIfMatch(current);
                    read(patch, current, draft);
                },
                request.actor()));
    }

    @DELETE
    @Path("{id}")
    public void delete(@RestPath String account, @RestPath String api, @RestPath String id) {
        tokens.delete(new ApiName(account, api), number(id), request::checkIfMatch, request.actor());
    }

    @POST
    @Path("{id}/rotate")
    public Response rotate(@RestPath String account, @RestPath String api, @RestPath String id, InputStream body) {
        Fields fields = request.optionalBody(body);
        int graceSeconds = fields.integer("graceSeconds").orElse(0);
        Secret chosen = fields.secret("apikey").orElse(null);
        fields.finish();
        return withValue(tokens.rotate(
                new ApiName(account, api), number(id), graceSeconds, chosen, request::checkIfMatch, request.actor()));
    }

    @POST
    @Path("disable")
    public Response disableAll(@RestPath String account, @RestPath String api, InputStream body) {
        Fields fields = request.body(body);
        String user = fields.text("userIdentifier").orElse("");
        fields.finish();
        return Json.reply(
                Json.object().put("disabled", tokens.disableAll(new ApiName(account, api), user, request.actor())));
    }

    private Response withValue(TokenService.Issued issued) {
        ObjectNode body = Json.object().put("apikey", issued.value().reveal());
        return reply.item(issued.token(), body.setAll((ObjectNode) Json.tree(issued.token())));
    }

    private static void read(Fields fields, @Nullable TokenView current, TokenDraft token) {
        token.apikey = fields.secret("apikey").orElse(null);
        fields.textOrNull("name", value -> {
            // Only tokens from a sign-on go without one.
            boolean stillNone = value == null && current != null && current.name() == null;
            Rules.require(stillNone || (value != null && !value.isBlank()), "name", "is required");
            token.name = value;
        });
        fields.textOrNull("description", value -> token.description = value);
        fields.textOrNull("userIdentifier", value -> token.userIdentifier = value);
        fields.textOrNull(
                "expiration", value -> token.expiration = value == null ? null : Timestamps.parse("expiration", value));
        fields.globals(token.globals, value -> token.globals = value);
        fields.texts("roles", value -> token.roles = value);
        fields.flag("active", value -> token.active = value);
        fields.flag("selfDisable", value -> token.selfDisable = value);
        fields.texts("allowedAddresses", value -> token.allowedAddresses = value);
        fields.readOnly(current, "id", "hint", "origin", "createdAt");
        // It moves by itself, and that must not stop a client from disabling a token that is in use.
        fields.value("lastUsedAt", (path, stale) -> {});
        fields.finish();
    }

    /** The message leaves the segment out: someone may have put the token's value there. */
    private static long number(String id) {
        if (!id.matches("[0-9]{1,18}")) {
            throw Problem.notFound("There is no such token; a token's id is a number")
                    .exception();
        }
        return Long.parseLong(id);
    }
}
