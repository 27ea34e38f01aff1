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
            Node node = root;
            for (String segment : Grant.segments(grant.resource())) {
                node = node.child(segment);
            }
            for (Permission permission : grant.permissions()) {
                node.permissions |= permission.bit();
            }
        }
    }

    // All live branches advance together: backtracking over several ** would take exponential time.
    public boolean allows(Permission permission, ResourcePath path) {
        int bit = permission.bit();
        List<Node> live = new ArrayList<>(4);
        enter(live, root);
        for (String segment : path.segments()) {
            List<Node> next = new ArrayList<>(4);
            for (Node node : live) {
                if (node.repeats) {
                    if ((node.permissions & bit) != 0) {
                        return true;
                    }
                    enter(next, node);
                }
                enter(next, node.named.get(segment));
                enter(next, node.one);
            }
            live = next;
        }
        for (Node node : live) {
            if ((node.permissions & bit) != 0) {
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
