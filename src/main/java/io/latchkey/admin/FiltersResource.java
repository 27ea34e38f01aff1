package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import org.jboss.resteasy.reactive.RestPath;

/** An API's named {@code filters}. */
@Path("/admin/v1/apis/{account}/{api}/filters")
@Access(Access.Rule.MANAGEMENT)
public class FiltersResource {
    private final NamedFilters filters;
    private final Requests request;
    private final Replies reply;

    FiltersResource(NamedFilters filters, Requests request, Replies reply) {
        this.filters = filters;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public Response list(@RestPath String account, @RestPath String api) {
        var owner = new ApiName(account, api);
        return reply.page(filters.list(owner, request.list(Requests.PAGE_SIZE, call -> filters.expand(owner, call))));
    }

    @POST
    @ChangesNoDecision
    public Response create(@RestPath String account, @RestPath String api, InputStream body) {
        Fields fields = request.body(body);
        NamedFilters.View wanted = read(fields, new NamedFilters.View("", ""));
        fields.required("name", "filter");
        NamedFilters.View filter = filters.create(new ApiName(account, api), wanted, request.actor());
        return reply.created(reply.item(filter), filter.name());
    }

    @GET
    @Path("{name}")
    public Response get(@RestPath String account, @RestPath String api, @RestPath String name) {
        return reply.item(filters.get(new ApiName(account, api), name));
    }

    @PATCH
    @Path("{name}")
    @ChangesNoDecision
    public Response update(@RestPath String account, @RestPath String api, @RestPath String name, InputStream body) {
        Fields patch = request.body(body);
        return reply.item(filters.edit(
                new ApiName(account, api),
                name,
                current -> {
                    request.checkIfMatch(current);
                    return read(patch, current);
                },
                request.actor()));
    }

    @DELETE
    @Path("{name}")
    @ChangesNoDecision
    public void delete(@RestPath String account, @RestPath String api, @RestPath String name) {
        filters.delete(new ApiName(account, api), name, request::checkIfMatch, request.actor());
    }

    private static NamedFilters.View read(Fields fields, NamedFilters.View current) {
        var wanted = new NamedFilters.View(
                fields.text("name").orElse(fields.isNull("name") ? "" : current.name()),
                fields.text("filter").orElse(fields.isNull("filter") ? "" : current.filter()));
        fields.finish();
        return wanted;
    }
}
