package io.latchkey.admin;

import io.latchkey.gate.Access;
import io.latchkey.input.MergePatch;
import io.latchkey.item.ItemService;
import io.latchkey.item.Stored;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;

/**
 * What every collection within an API answers to. A subclass adds its path and its POST.
 *
 * <p>It is package-private on purpose: the compiler then repeats these methods in each public subclass, where the test
 * of the OpenAPI description looks for them.
 */
@Access(Access.Rule.MANAGEMENT)
abstract class ItemsResource<K, T extends Record> {
    final Requests request;
    final Replies reply;
    private final ItemService<K, T, ?> items;
    private final Function<String, K> keys;

    /** @param keys reads the last segment of an item's URL */
    ItemsResource(ItemService<K, T, ?> items, Function<String, K> keys, Requests request, Replies reply) {
        this.items = items;
        this.keys = keys;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public RestResponse<ItemPage<T>> list(@BeanParam ApiPath api) {
        return reply.page(items.list(api.name(), request.listWithin(api.name(), pageSize())));
    }

    @GET
    @Path("{key}")
    public RestResponse<T> get(@BeanParam ApiPath api, @RestPath String key) {
        return reply.item(items.get(api.name(), keys.apply(key)));
    }

    @PATCH
    @Path("{key}")
    public RestResponse<T> update(@BeanParam ApiPath api, @RestPath String key, MergePatch<T> patch) {
        return reply.item(items.update(api.name(), keys.apply(key), request.ifMatching(patch), request.actor()));
    }

    @DELETE
    @Path("{key}")
    public void delete(@BeanParam ApiPath api, @RestPath String key) {
        items.delete(api.name(), keys.apply(key), request::checkIfMatch, request.actor());
    }

    RestResponse<T> add(ApiPath api, T wanted) {
        Stored<T> stored = items.create(api.name(), wanted, request.actor());
        return reply.created(stored, stored.item(), items.keyOf(stored.item()));
    }

    int pageSize() {
        return Requests.PAGE_SIZE;
    }
}
