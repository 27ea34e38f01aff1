package io.latchkey.gate;

import io.latchkey.grant.Permission;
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
 */
public record Action(List<String> methods, ResourcePath resource) {
    /** For an endpoint that takes any valid credential, whatever its roles. */
    public static final Action NONE = new Action(List.of(), ResourcePath.ROOT);

    public static Action of(String method, ResourcePath resource) {
        return new Action(List.of(method), resource);
    }

    /** Why the caller's roles do not allow this, or null if they do. */
    @Nullable
    Problem refusalFor(Caller caller) {
        for (String method : methods) {
            Permission permission = Permission.forMethod(method);
            if (permission == null) {
                return Problem.forbidden("No grant covers the method " + Text.printable(method, 32));
            }
            if (!caller.may(permission, resource)) {
                return Problem.forbidden("The token's roles do not grant " + permission.label() + " on this resource");
            }
        }
        return null;
    }
}
