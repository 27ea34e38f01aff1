package io.latchkey.legacy.export;

import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;

/** What one export may cost. Counted while it is read, so that reading stops before memory runs out. */
final class Limits {
    private static final long MB = 1024 * 1024;
    static final long UPLOAD = 50 * MB;
    private static final long UNPACKED = 200 * MB;
    private static final int ENTRIES = 100_000;

    // Estimates of the heap taken by what is kept: file names, settings, roles, users and tokens.
    private static final long HELD_PER_ITEM = 32 * MB;
    private static final int BYTES_PER_VALUE = 80;

    private final long heapShare = Runtime.getRuntime().maxMemory() / 3;
    private int entries;
    private long unpacked;
    private long held;
    private long heldBeforeItem;

    static void checkUpload(long bytes) {
        if (bytes > UPLOAD) {
            throw tooLarge("The export is larger than 50 MB");
        }
    }

    void countEntries(int more) {
        entries += more;
        if (entries > ENTRIES) {
            throw tooLarge("The export has more than 100,000 entries");
        }
    }

    void countUnpacked(long bytes) {
        if (bytes < 0 || bytes > UNPACKED - unpacked) {
            throw tooLarge("The export is larger than 200 MB unpacked");
        }
        unpacked += bytes;
    }

    void countPath(String path) {
        startItem();
        countValue(path, path.length());
    }

    void startItem() {
        heldBeforeItem = held;
    }

    /** Checked with the value that follows. */
    void countName(int characters) {
        held += (long) Character.BYTES * characters;
    }

    void countValue(String source, int characters) {
        countName(characters);
        held += BYTES_PER_VALUE;
        if (held - heldBeforeItem > HELD_PER_ITEM) {
            throw tooLarge(source + ": holds more values than can be imported");
        }
        if (held > heapShare) {
            throw tooLarge(
                    "The export needs more than a third of this server's heap; give it more, or import in parts");
        }
    }

    private static ProblemException tooLarge(String message) {
        return Problem.tooLarge(message).exception();
    }
}
