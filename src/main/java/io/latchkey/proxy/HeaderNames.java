package io.latchkey.proxy;

import java.util.List;

/** A few names of headers, compared in any letter case. For so few, a scan is quicker than a set. */
record HeaderNames(List<String> names) {

    boolean contains(String name) {
        for (int i = 0; i < names.size(); i++) {
            if (names.get(i).equalsIgnoreCase(name)) {
                return true;
            }
        }
        return false;
    }
}
