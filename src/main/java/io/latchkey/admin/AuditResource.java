package io.latchkey.admin;

import io.latchkey.audit.AuditEntry;
import io.latchkey.gate.Access;
import io.latchkey.query.Field;
import io.latchkey.query.Listing;
import io.latchkey.query.Pager;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.Map;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** {@code /admin/v1/audit}, which can only be read. */
@Path("/admin/v1/audit")
@Access(Access.Rule.MANAGEMENT)
public class AuditResource {
    private static final Listing<AuditEntry> LISTING = Listing.newestFirst(
            AuditEntry.class,
            Field.integer("id", "e.id"),
            Field.timestamp("at", "e.at"),
            Field.text("actor", "e.actor"),
            Field.text("address", "e.address").nullable(),
            Field.text("action", "e.action"),
            Field.text("api", "e.api").nullable(),
            Field.text("target", "e.target").nullable(),
            Field.text("outcome", "e.outcome"),
            Field.text("detail", "e.detail").nullable().unsortable());

    @RegisterForReflection
    public record View(
            long id,
            Instant at,
            String actor,
            @Nullable String address,
            String action,
            @Nullable String api,
            @Nullable String target,
            String outcome,
            @Nullable String detail) {
        static View of(AuditEntry entry) {
            return new View(
                    entry.id,
                    entry.at,
                    entry.actor,
                    entry.address,
                    entry.action,
                    entry.api,
                    entry.target,
                    entry.outcome,
                    entry.detail);
        }
    }

    private final Pager pager;
    private final Requests request;
    private final Replies reply;

    AuditResource(Pager pager, Requests request, Replies reply) {
        this.pager = pager;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public RestResponse<ItemPage<View>> list() {
        return reply.page(
                pager.page(LISTING, Map.of(), request.list(Requests.PAGE_SIZE)).map(View::of));
    }
}
