package io.latchkey.gate;

import static java.util.Objects.requireNonNull;

import io.latchkey.audit.Actor;
import io.latchkey.token.Caller;
import io.latchkey.wire.Cidr;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.net.InetAddress;

/** The caller that the access filter allowed in this request. An open resource has none. */
@RequestScoped
public class CurrentCaller {
    private final RoutingContext routing;

    private record Admitted(Caller caller, InetAddress address) {}

    CurrentCaller(RoutingContext routing) {
        this.routing = routing;
    }

    static void admit(RoutingContext routing, Caller caller, InetAddress address) {
        routing.put(CurrentCaller.class.getName(), new Admitted(caller, address));
    }

    public Caller get() {
        return admitted().caller();
    }

    public Actor actor() {
        return new Actor(get().name(), Cidr.format(admitted().address()));
    }

    private Admitted admitted() {
        return requireNonNull(routing.get(CurrentCaller.class.getName()), "An open resource has no caller");
    }
}
