package io.latchkey.admin;

import io.latchkey.api.ApiName;
import io.latchkey.audit.Audit;
import io.latchkey.audit.AuditEntry;
import io.latchkey.gate.Access;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.Rights;
import io.latchkey.query.Field;
import io.latchkey.query.ListRequest;
import io.latchkey.query.Listing;
import io.latchkey.query.Pager;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** {@code /admin/v1/audit}, which can only be read. It shows the entries of the APIs that the caller can read whole. */
@Path("/admin/v1/audit")
@Access(Access.Rule.SOME_MANAGEMENT)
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

    private final Audit audit;

    AuditResource(Audit audit, Pager pager, Requests request, Replies reply) {
        this.audit = audit;
        this.pager = pager;
        this.request = request;
        this.reply = reply;
    }

    @GET
    public RestResponse<ItemPage<View>> list() {
        Rights rights = request.actor().rights();
        ListRequest wanted = request.list(Requests.PAGE_SIZE);
        if (!rights.may(Permission.READ, List.of("apis"), Reach.ALL_BELOW)) {
            wanted = wanted.among(
                    "api",
                    audit.apis().stream()
                            .filter(api -> api.contains("/")
                                    && rights.may(
                                            Permission.READ, ApiName.of(api).path(), Reach.ALL_BELOW))
                            .toList());
        }
        return reply.page(pager.page(LISTING, Map.of(), wanted).map(View::of));
    }
}
