package io.latchkey.grant;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A role's grants as a tree of segments, so that a check costs the same with one grant or a thousand. */
public final class GrantTree {
    private final Node root = new Node(false);

    private static final class Node {
        final Map<String, Node> named = new HashMap<>();
        final boolean repeats;

        @Nullable
        Node one;

        @Nullable
        Node many;

        int permissions;
        int permissionsHereOrBelow;

        Node(boolean repeats) {
            this.repeats = repeats;
        }

        Node child(String segment) {
            if (segment.equals("**")) {
                many = many == null ? new Node(true) : many;
                return many;
            }
            if (segment.equals("*")) {
                one = one == null ? new Node(false) : one;
                return one;
            }
            return named.computeIfAbsent(segment, unused -> new Node(false));
        }
    }

    public GrantTree(List<Grant> grants) {
        for (Grant grant : grants) {
            int bits = grant.permissions().stream().mapToInt(Permission::bit).reduce(0, (one, other) -> one | other);
            Node node = root;
            node.permissionsHereOrBelow |= bits;
            for (String segment : Grant.segments(grant.resource())) {
                node = node.child(segment);
                node.permissionsHereOrBelow |= bits;
            }
            node.permissions |= bits;
        }
    }

    /** Whether the grants cover the path, as far below it as the request reaches, and however the path is read. */
    public boolean allows(Permission permission, ResourcePath path, Reach reach) {
        int bit = permission.bit();
        // All live branches advance together: backtracking over several ** would take exponential time.
        List<Node> live = new ArrayList<>(4);
        enter(live, root);
        for (String segment : path.segments()) {
            if (coversAllBelow(live, bit)) {
                return true;
            }
            live = step(live, segment);
        }
        if (reach == Reach.SOMEWHERE) {
            return live.stream().anyMatch(node -> (node.permissionsHereOrBelow & bit) != 0);
        }
        if (path.mayEndHere() && !covers(live, bit)) {
            return false;
        }
        if (path.doubt() == null && reach != Reach.ALL_BELOW) {
            return reach == Reach.SELF || covers(step(live, null), bit);
        }
        // A segment that no pattern names is the hardest to cover. Below some depth, one more changes nothing.
        for (List<Node> next = step(live, null); covers(next, bit); next = step(live, null)) {
            if (live.containsAll(next) && next.containsAll(live)) {
                return true;
            }
            live = next;
        }
        return false;
    }

    /** A null segment is one that no pattern names. */
    private static List<Node> step(List<Node> live, @Nullable String segment) {
        List<Node> next = new ArrayList<>(4);
        for (Node node : live) {
            enter(next, node.repeats ? node : null);
            enter(next, node.named.get(segment));
            enter(next, node.one);
        }
        return next;
    }

    private static boolean covers(List<Node> live, int bit) {
        for (Node node : live) {
            if ((node.permissions & bit) != 0) {
                return true;
            }
        }
        return false;
    }

    private static boolean coversAllBelow(List<Node> live, int bit) {
        for (Node node : live) {
            if (node.repeats && (node.permissions & bit) != 0) {
                return true;
            }
        }
        return false;
    }

    private static void enter(List<Node> live, @Nullable Node first) {
        // A ** may match nothing, so it is live as soon as its parent is.
        for (Node node = first; node != null && !live.contains(node); node = node.many) {
            live.add(node);
        }
    }
}
