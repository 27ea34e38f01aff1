package io.latchkey.admin;

import io.latchkey.filter.FilterService;
import io.latchkey.filter.NamedFilter;
import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import io.latchkey.input.MergePatch;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;

/** An API's named {@code filters}. No check reads them, so no reply waits for the replicas. */
@Path("/admin/v1/apis/{account}/{api}/filters")
@Access(Access.Rule.MANAGEMENT)
public class FiltersResource extends ItemsResource<String, NamedFilter> {
    FiltersResource(FilterService filters, Requests request, Replies reply) {
        super(filters, Function.identity(), request, reply);
    }

    @POST
    @ChangesNoDecision
    public RestResponse<NamedFilter> create(@BeanParam ApiPath api, NamedFilter filter) {
        return add(api, filter);
    }

    @Override
    @PATCH
    @Path("{key}")
    @ChangesNoDecision
    public RestResponse<NamedFilter> update(
            @BeanParam ApiPath api, @RestPath String key, MergePatch<NamedFilter> patch) {
        return super.update(api, key, patch);
    }

    @Override
    @DELETE
    @Path("{key}")
    @ChangesNoDecision
    public void delete(@BeanParam ApiPath api, @RestPath String key) {
        super.delete(api, key);
    }
}
