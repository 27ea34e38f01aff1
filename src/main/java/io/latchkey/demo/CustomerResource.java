package io.latchkey.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.gate.Access;
import io.latchkey.gate.CurrentCaller;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.Problem;
import io.latchkey.token.Caller;
import io.latchkey.wire.BodyReader;
import io.latchkey.wire.Json;
import io.latchkey.wire.JsonInput;
import io.latchkey.wire.Text;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * {@code demo:customer}, a resource that shows how one uses the caller. A caller with a {@code region} global sees
 * only that region, and balances are shown to those who may update. New customers are kept in memory.
 */
@Path("/rest/default/demo/{version}/demo:customer")
@Access(Access.Rule.GRANT)
@NonBlocking
public class CustomerResource {
    private static final ResourcePath PATH = ResourcePath.parse("demo:customer");
    private static final int MAX_CUSTOMERS = 100;
    private static final int MAX_BODY = 64 * 1024;

    private record Customer(int id, String name, String region, long balance) {}

    private final List<Customer> customers = new CopyOnWriteArrayList<>(List.of(
            new Customer(1, "Alpine Tools", "EU", 4200),
            new Customer(2, "Bayside Foods", "US", 1250),
            new Customer(3, "Canal Books", "EU", 310),
            new Customer(4, "Delta Freight", "APAC", 8800)));
    private final AtomicInteger lastId = new AtomicInteger(customers.size());
    private final CurrentCaller current;
    private final boolean enabled;

    CustomerResource(
            CurrentCaller current, @ConfigProperty(name = "latchkey.demo", defaultValue = "false") boolean enabled) {
        this.current = current;
        this.enabled = enabled;
    }

    @GET
    public Response list(HttpServerRequest request) {
        return rows(request, customer -> true);
    }

    /** An array, as the vendor's clients expect of every GET. */
    @GET
    @Path("{id}")
    public Response one(@PathParam("id") int id, HttpServerRequest request) {
        return rows(request, customer -> customer.id() == id);
    }

    @POST
    public CompletionStage<Response> add(HttpServerRequest request) {
        Caller caller = caller();
        String contentType = request.getHeader("Content-Type");
        String base = base(request);
        return BodyReader.read(request, MAX_BODY).thenApply(body -> {
            Customer customer = read(JsonInput.parseObject(body, contentType), caller);
            if (!isVisible(customer, caller)) {
                throw Problem.forbidden("The token's region global does not cover this customer")
                        .exception();
            }
            if (customers.size() >= MAX_CUSTOMERS) {
                throw Problem.conflict("The demo holds " + MAX_CUSTOMERS + " customers at most; a restart resets it")
                        .exception();
            }
            customers.add(customer);
            ObjectNode reply = Json.object().put("statusCode", 201);
            ObjectNode row = row(customer, caller, base);
            row.withObjectProperty("@metadata").put("resource", PATH.toString()).put("verb", "INSERT");
            reply.putArray("txsummary").add(row);
            return Response.fromResponse(Json.reply(reply)).status(201).build();
        });
    }

    private Response rows(HttpServerRequest request, Predicate<Customer> wanted) {
        Caller caller = caller();
        return Json.reply(Json.tree(customers.stream()
                .filter(wanted.and(customer -> isVisible(customer, caller)))
                .map(customer -> row(customer, caller, base(request)))
                .toList()));
    }

    private Caller caller() {
        if (!enabled) {
            throw Problem.notFound("No such resource").exception();
        }
        return current.get();
    }

    private Customer read(ObjectNode body, Caller caller) {
        String name = body.path("name").asText("");
        String region = body.path("region").asText(caller.globals().getOrDefault("region", "EU"));
        if (name.isBlank() || !Text.printable(name, Text.MAX_NAME).equals(name)) {
            throw Problem.badInput("name", "must be 1 to 256 characters on one line")
                    .exception();
        }
        if (body.has("balance") && !body.get("balance").isIntegralNumber()) {
            throw Problem.badInput("balance", "must be a whole number").exception();
        }
        return new Customer(
                lastId.incrementAndGet(),
                name,
                Text.printable(region, Text.MAX_NAME),
                body.path("balance").asLong());
    }

    private static boolean isVisible(Customer customer, Caller caller) {
        return customer.region().equals(caller.globals().getOrDefault("region", customer.region()));
    }

    private static String base(HttpServerRequest request) {
        String version = ResourcePath.ofRequest(request.path()).segments().get(3);
        String origin = request.authority() == null ? "" : request.scheme() + "://" + request.authority();
        return origin + "/rest/default/demo/" + version + "/" + PATH;
    }

    private static ObjectNode row(Customer customer, Caller caller, String base) {
        ObjectNode row = Json.object().put("name", customer.name()).put("region", customer.region());
        if (caller.may(Permission.UPDATE, PATH, Reach.SELF)) {
            row.put("balance", customer.balance());
        }
        row.putObject("@metadata").put("href", base + "/" + customer.id());
        return row;
    }
}
