package io.latchkey.database.embedded;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Starts the embedded server, and starts it again whenever it dies, as it does on a full disk. */
public final class Supervisor implements Closeable {
    private static final Logger LOG = Logger.getLogger(Supervisor.class);
    private static final int MAX_PAUSE_SECONDS = 10;

    private final EmbeddedPostgres postgres;
    private final CountDownLatch closed = new CountDownLatch(1);
    private int port;

    public Supervisor(EmbeddedPostgres postgres) {
        this.postgres = postgres;
    }

    /** Returns the port, once the server accepts connections. */
    public synchronized int start() throws IOException {
        port = freePort(0);
        postgres.start(port);
        Thread thread = new Thread(this::watch, "embedded-database");
        thread.setDaemon(true);
        thread.start();
        return port;
    }

    /** The port in them changes if another program takes it while the server is down. */
    public Map<String, String> connectionProperties() {
        return postgres.connectionProperties();
    }

    @Override
    public void close() throws IOException {
        closed.countDown();
        synchronized (this) {
            postgres.close();
        }
    }

    private void watch() {
        try {
            int pause = 1;
            while (!closed.await(pause, TimeUnit.SECONDS)) {
                // The second's wait lets the dead server's own processes end.
                boolean up = postgres.isRunning() || (!closed.await(1, TimeUnit.SECONDS) && restart());
                pause = up ? 1 : Math.min(2 * pause, MAX_PAUSE_SECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean restart() {
        if (closed.getCount() == 0 || postgres.isRunning()) {
            return true;
        }
        try {
            port = samePortIfFree();
            postgres.start(port);
            LOG.warnf("The embedded database had stopped, and was started again on port %s", String.valueOf(port));
            return true;
        } catch (IOException | RuntimeException e) {
            LOG.errorf("The embedded database has stopped, and cannot be started yet: %s", e.toString());
            return false;
        }
    }

    private int samePortIfFree() throws IOException {
        try {
            return freePort(port);
        } catch (IOException taken) {
            return freePort(0);
        }
    }

    private static int freePort(int wanted) throws IOException {
        try (var socket = new ServerSocket(wanted, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
