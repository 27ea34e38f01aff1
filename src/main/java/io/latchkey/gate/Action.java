package io.latchkey.gate;

import io.latchkey.grant.MethodRule;
import io.latchkey.grant.Permission;
import io.latchkey.grant.Reach;
import io.latchkey.grant.ResourcePath;
import io.latchkey.problem.Problem;
import io.latchkey.token.Caller;
import io.latchkey.wire.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a request wants to do.
 *
 * @param methods its own method first, then every other that a back end might act on, such as an override
 * @param depth what its {@code Depth} header asks for; null if it has none
 * @param destination the resource in its {@code Destination} header; null if it has none
 */
public record Action(
        List<String> methods,
        ResourcePath resource,
        @Nullable Reach depth,
        @Nullable ResourcePath destination) {
    /** For an endpoint that takes any valid credential, whatever its roles. */
    public static final Action NONE = new Action(List.of(), ResourcePath.ROOT, null, null);

    public static Action of(String method, ResourcePath resource) {
        return new Action(List.of(method), resource, null, null);
    }

    static Action anywhere(String method) {
        return new Action(List.of(method), ResourcePath.ROOT, Reach.SOMEWHERE, null);
    }

    /** False for Latchkey's own endpoints, which count against no limit. */
    boolean isOnResource() {
        return !methods.isEmpty();
    }

    /** Why the caller's roles do not allow this, or null if they do. */
    @Nullable
    Problem refusalFor(Caller caller) {
        for (String method : methods) {
            MethodRule rule = MethodRule.of(method);
            if (rule == null) {
                return Problem.forbidden("No grant covers the method " + Text.printable(method, 32));
            }
            Problem missing =
                    missingGrant(caller, rule, resource, depth == Reach.SOMEWHERE ? depth : rule.reach(depth));
            if (missing == null && destination != null && rule.depth() != MethodRule.Depth.IGNORED) {
                // Whatever is there may be replaced.
                missing = missingGrant(caller, rule, destination, Reach.ALL_BELOW);
            }
            if (missing != null) {
                return missing;
            }
        }
        return null;
    }

    private static @Nullable Problem missingGrant(Caller caller, MethodRule rule, ResourcePath path, Reach reach) {
        for (Permission permission : rule.permissions()) {
            if (!caller.may(permission, path, reach)) {
                return Problem.forbidden(
                        "The token's roles do not grant " + permission.label() + " on " + describe(path, reach));
            }
        }
        return null;
    }

    private static String describe(ResourcePath path, Reach reach) {
        String pattern = path.segments().isEmpty() ? "**" : Text.printable(path.toString(), 1024) + "/**";
        if (path.doubt() != null) {
            return pattern + ". That is needed because the path " + path.doubt()
                    + ", which back ends read in different ways";
        }
        return reach == Reach.SELF || reach == Reach.SOMEWHERE
                ? "this resource"
                : pattern + ". That is needed because the method reaches there";
    }
}
