package io.latchkey.gate;

import static java.util.Objects.requireNonNull;

import io.latchkey.audit.Actor;
import io.latchkey.limit.Allowance;
import io.latchkey.limit.LimitStatus;
import io.latchkey.problem.Problem;
import io.latchkey.token.Caller;
import io.latchkey.wire.Cidr;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.net.InetAddress;
import java.util.List;

/** The caller that the access filter allowed in this request. An open resource has none. */
@RequestScoped
public class CurrentCaller {
    private final RoutingContext routing;

    private record Admitted(Decision.Allowed decision, InetAddress address) {}

    CurrentCaller(RoutingContext routing) {
        this.routing = routing;
    }

    static void admit(RoutingContext routing, Decision.Allowed decision, InetAddress address) {
        decision.addLimitHeaders(routing.response().headers());
        routing.put(CurrentCaller.class.getName(), new Admitted(decision, address));
    }

    public Caller get() {
        return admitted().decision().caller();
    }

    /** What is left of the caller's limits. Throws a 503 if that could not be read. */
    public List<LimitStatus> limits() {
        Allowance allowance = admitted().decision().allowance();
        if (allowance == null && !get().limits().isEmpty()) {
            throw Problem.unavailable("the caller's limits could not be read").exception();
        }
        return allowance == null ? List.of() : allowance.statuses();
    }

    public Actor actor() {
        return new Actor(get().name(), Cidr.format(admitted().address()), get().rights());
    }

    private Admitted admitted() {
        return requireNonNull(routing.get(CurrentCaller.class.getName()), "An open resource has no caller");
    }
}
