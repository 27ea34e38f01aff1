package io.latchkey.protocol;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.gate.Access;
import io.latchkey.gate.ClientAddresses;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.gate.Gate;
import io.latchkey.problem.Failures;
import io.latchkey.problem.ProblemReplies;
import io.latchkey.token.Caller;
import io.latchkey.wire.BodyReader;
import io.latchkey.wire.Json;
import io.latchkey.wire.Timestamps;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** The {@code @} endpoints that every API has. */
@Path("/rest/{account}/{api}/{version}")
@NonBlocking
public class ProtocolResource {
    private final Gate gate;
    private final Authentication authentication;
    private final ClientAddresses addresses;
    private final CurrentCaller caller;

    ProtocolResource(Gate gate, Authentication authentication, ClientAddresses addresses, CurrentCaller caller) {
        this.gate = gate;
        this.authentication = authentication;
        this.addresses = addresses;
        this.caller = caller;
    }

    /** The API that the URL names. */
    public record Target(
            @PathParam("account") String account,
            @PathParam("api") String api,
            @PathParam("version") String version) {}

    @POST
    @Path("@authentication")
    @Access(Access.Rule.OPEN)
    public CompletionStage<Response> authenticate(@BeanParam Target target, HttpServerRequest request) {
        InetAddress address = addresses.of(request);
        String contentType = request.getHeader("Content-Type");
        String query = request.query();
        return BodyReader.read(request, Authentication.MAX_BODY)
                .thenCompose(
                        body -> answer(target, api -> authentication.post(api, body, contentType, query, address)));
    }

    @GET
    @Path("@login_info")
    @Access(Access.Rule.OPEN)
    public CompletionStage<Response> loginInfo(@BeanParam Target target) {
        return answer(target, authentication::loginInfo);
    }

    @GET
    @Path("@heartbeat")
    @Access(Access.Rule.OPEN)
    public CompletionStage<Response> heartbeat(@BeanParam Target target) {
        return answer(target, api -> completedFuture(Json.object().put("status", "OK")));
    }

    /** The vendor's command-line clients read this before they sign on. */
    @GET
    @Path("@license")
    @Access(Access.Rule.OPEN)
    public CompletionStage<Response> license(@BeanParam Target target) {
        return answer(
                target,
                api -> completedFuture(Json.object()
                        .put("company", "Latchkey")
                        .put("license_type", "Apache-2.0")
                        .put("license_expiration", Timestamps.format(Timestamps.LATEST))));
    }

    @GET
    @Path("@whoami")
    @Access(Access.Rule.CREDENTIAL)
    public Response whoami() {
        Caller me = caller.get();
        ObjectNode reply = Json.object().put("tokenId", me.tokenId()).put("userIdentifier", me.userIdentifier());
        reply.set("roleNames", Json.tree(me.roleNames()));
        reply.set("globals", Json.tree(me.globals()));
        reply.put("expiration", Timestamps.formatOrNull(me.expiration()));
        return Json.reply(reply.set("limits", Json.tree(caller.limits())));
    }

    private CompletableFuture<Response> answer(Target target, Function<ApiFacts, CompletableFuture<ObjectNode>> work) {
        return gate.findApi(new ApiName(target.account(), target.api()), target.version())
                .thenCompose(api -> completedFuture(api)
                        .thenCompose(work)
                        .handle((reply, failure) -> failure == null
                                ? Json.reply(reply)
                                : ProblemReplies.response(
                                        Failures.toProblem(failure).withChallenge(api.challenge()))));
    }
}
