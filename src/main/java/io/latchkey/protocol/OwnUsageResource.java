package io.latchkey.protocol;

import io.latchkey.gate.Access;
import io.latchkey.gate.Credentials;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.token.Caller;
import io.latchkey.usage.UsageOverTime;
import io.latchkey.wire.Csv;
import io.latchkey.wire.Json;
import io.latchkey.wire.QueryString;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** {@code @usage}: a holder's own requests over time. */
@Path("/rest/{account}/{api}/{version}")
@NonBlocking
public class OwnUsageResource {
    private final UsageOverTime overTime;
    private final CurrentCaller caller;
    private final HolderWork workers;

    OwnUsageResource(UsageOverTime overTime, CurrentCaller caller, HolderWork workers) {
        this.overTime = overTime;
        this.caller = caller;
        this.workers = workers;
    }

    @GET
    @Path("@usage")
    @Access(Access.Rule.CREDENTIAL)
    public CompletionStage<Response> usage(HttpServerRequest request) {
        Caller holder = caller.get();
        QueryString query = QueryString.of(request.query()).without(Credentials.URL_PARAMETER);
        boolean asCsv = Csv.isWanted(request.getHeader("Accept"));
        return CompletableFuture.supplyAsync(() -> overTime.ofHolder(holder, query), workers)
                .thenApply(usage -> asCsv ? usage.csv().reply().build() : Json.reply(Json.tree(usage)));
    }
}
