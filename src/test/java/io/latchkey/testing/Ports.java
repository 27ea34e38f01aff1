package io.latchkey.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;

/** Loopback ports for the servers that tests start. */
public final class Ports {
    // Below the ephemeral range, so that no outgoing connection takes a port before its server binds it.
    private static final int FIRST = 20_000;
    private static final int END = 32_000;
    private static final int BLOCK = 200;

    /** A JVM claims a block by listening on its first port, so JVMs side by side never hand out the same port. */
    private static final List<ServerSocket> CLAIMS = new ArrayList<>();

    private static int next = FIRST;

    private Ports() {}

    /** A port that nothing listens on, and that no running test has been given. */
    public static synchronized int free() {
        while (next < END) {
            int port = next++;
            boolean startsBlock = port % BLOCK == 0;
            try {
                var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
                if (!startsBlock) {
                    socket.close();
                    return port;
                }
                CLAIMS.add(socket);
            } catch (IOException taken) {
                next = startsBlock ? port + BLOCK : next;
            }
        }
        throw new IllegalStateException("No free port");
    }

    public static boolean isListening(int port) {
        try (var socket = new Socket()) {
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1000);
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    public static void awaitListening(int port) {
        Awaitility.await("port " + port)
                .atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> isListening(port));
    }
}
