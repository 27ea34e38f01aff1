package io.latchkey.portal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.admin.ItemPage;
import io.latchkey.admin.JsonBody;
import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import io.latchkey.gate.Credentials;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.gate.PublicUrls;
import io.latchkey.input.MergePatch;
import io.latchkey.protocol.HolderWork;
import io.latchkey.query.ListRequest;
import io.latchkey.token.Caller;
import io.latchkey.wire.BodyReader;
import io.latchkey.wire.Json;
import io.latchkey.wire.JsonInput;
import io.latchkey.wire.QueryString;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jboss.resteasy.reactive.RestPath;

/** {@code @keys}. Anyone with a token can call it, so it takes none of the threads that administrators need. */
@Path("/rest/{account}/{api}/{version}")
@Access(Access.Rule.CREDENTIAL)
@NonBlocking
public class KeysResource {
    private static final int MAX_BODY = 64 * 1024;
    private static final int PAGE_SIZE = 100;

    private final PersonalTokenService keys;
    private final CurrentCaller current;
    private final PublicUrls urls;
    private final HolderWork workers;

    KeysResource(PersonalTokenService keys, CurrentCaller current, PublicUrls urls, HolderWork workers) {
        this.keys = keys;
        this.current = current;
        this.urls = urls;
        this.workers = workers;
    }

    @POST
    @Path("@keys")
    @ChangesNoDecision
    public CompletionStage<Response> create(HttpServerRequest request) {
        Caller caller = current.get();
        String address = address();
        PersonalTokenService.limitsOf(caller.api());
        String contentType = JsonBody.requireJson(request.getHeader("Content-Type"));
        return BodyReader.read(request, MAX_BODY)
                .thenApplyAsync(
                        body -> keys.create(
                                caller,
                                MergePatch.readNew(NewKey.class, JsonInput.parseObject(body, contentType)),
                                address),
                        workers)
                .thenApply(made -> Response.fromResponse(Json.reply(((ObjectNode) Json.tree(made.key()))
                                .put("apikey", made.value().reveal())))
                        .status(201)
                        .build());
    }

    @GET
    @Path("@keys")
    public CompletionStage<Response> list(@RestPath String version, HttpServerRequest request) {
        Caller caller = current.get();
        QueryString query = QueryString.of(request.query()).without(Credentials.URL_PARAMETER);
        Map<String, String> parameters = query.only("pagesize", "after");
        var wanted = ListRequest.parse(List.of(), null, parameters.get("pagesize"), parameters.get("after"), PAGE_SIZE);
        String url = urls.of(caller.api(), version, request) + "/@keys?";
        return CompletableFuture.supplyAsync(() -> keys.list(caller, wanted), workers)
                .thenApply(page -> {
                    String after = page.after();
                    return Json.reply(Json.tree(new ItemPage<>(
                            page.items(),
                            after == null ? null : url + query.without("after").with("after", after))));
                });
    }

    @DELETE
    @Path("@keys/{id}")
    public CompletionStage<Void> delete(@RestPath String id) {
        Caller caller = current.get();
        String address = address();
        long number = id.matches("[0-9]{1,18}") ? Long.parseLong(id) : 0;
        return CompletableFuture.runAsync(() -> keys.delete(caller, number, address), workers.forDisabling());
    }

    private String address() {
        return requireNonNull(current.actor().address());
    }
}
