package io.latchkey.admin;

import io.latchkey.apiconfig.Api;
import io.latchkey.apiconfig.ApiService;
import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import io.latchkey.input.MergePatch;
import io.latchkey.item.Stored;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.RestResponse;

/** {@code /admin/v1/apis}. */
@Path("/admin/v1/apis")
@Access(Access.Rule.MANAGEMENT)
public class ApisResource {
    private final ApiService apis;
    private final Requests request;
    private final Replies reply;

    ApisResource(ApiService apis, Requests request, Replies reply) {
        this.apis = apis;
        this.request = request;
        this.reply = reply;
    }

    @GET
    @Access(Access.Rule.SOME_MANAGEMENT)
    public RestResponse<ItemPage<Api>> list() {
        return reply.page(
                apis.list(request.list(Requests.PAGE_SIZE), request.actor().rights()));
    }

    @POST
    @Access(Access.Rule.SOME_MANAGEMENT)
    @ChangesNoDecision
    public RestResponse<Api> create(Api api) {
        Stored<Api> stored = apis.create(api, request.actor());
        return reply.created(stored, stored.item(), api.account(), api.name());
    }

    @GET
    @Path("{account}/{api}")
    public RestResponse<Api> get(@BeanParam ApiPath api) {
        return reply.item(apis.get(api.name()));
    }

    @PATCH
    @Path("{account}/{api}")
    public RestResponse<Api> update(@BeanParam ApiPath api, MergePatch<Api> patch) {
        return reply.item(apis.update(api.name(), request.ifMatching(patch), request.actor()));
    }

    @DELETE
    @Path("{account}/{api}")
    public void delete(@BeanParam ApiPath api) {
        apis.delete(api.name(), request::checkIfMatch, request.actor());
    }
}
