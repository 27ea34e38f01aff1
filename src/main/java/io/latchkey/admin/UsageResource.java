package io.latchkey.admin;

import io.latchkey.apiconfig.ApiService;
import io.latchkey.gate.Access;
import io.latchkey.query.Page;
import io.latchkey.usage.Attention;
import io.latchkey.usage.AttentionFinder;
import io.latchkey.usage.BusiestCallers;
import io.latchkey.usage.BusyCaller;
import io.latchkey.usage.Usage;
import io.latchkey.usage.UsageOverTime;
import io.latchkey.wire.Csv;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestResponse;

/** An API's {@code usage}. The first two answer in CSV when asked to. */
@Path("/admin/v1/apis/{account}/{api}/usage")
@Access(Access.Rule.MANAGEMENT)
public class UsageResource {
    private final ApiService apis;
    private final UsageOverTime overTime;
    private final BusiestCallers busiest;
    private final AttentionFinder attention;
    private final Requests request;
    private final Replies reply;

    UsageResource(
            ApiService apis,
            UsageOverTime overTime,
            BusiestCallers busiest,
            AttentionFinder attention,
            Requests request,
            Replies reply) {
        this.apis = apis;
        this.overTime = overTime;
        this.busiest = busiest;
        this.attention = attention;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response overTime(@BeanParam ApiPath api) {
        Usage usage = overTime.ofApi(apis.idOf(api.name()), request.query());
        return Csv.isWanted(request.accept())
                ? usage.csv().reply().build()
                : reply.ok(usage).toResponse();
    }

    @GET
    @Path("top")
    public Response busiest(@BeanParam ApiPath api) {
        boolean asCsv = Csv.isWanted(request.accept());
        Page<BusyCaller> page = busiest.rank(apis.idOf(api.name()), request.query(), asCsv);
        if (!asCsv) {
            return reply.page(page).toResponse();
        }
        String after = page.after();
        return BusyCaller.csv(page.items())
                .reply()
                .header("Link", after == null ? null : "<" + reply.next(after) + ">; rel=\"next\"")
                .build();
    }

    @GET
    @Path("attention")
    public RestResponse<Attention> attention(@BeanParam ApiPath api) {
        return reply.ok(attention.find(apis.idOf(api.name())));
    }
}
