package io.latchkey.spi.contract;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.ProviderConfiguration;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The further obligations of a provider whose directory is across a network. */
public abstract class RemoteProviderContract extends ProviderContract {

    /** Settings that look for the directory at this port of 127.0.0.1. */
    protected abstract ProviderConfiguration configurationAt(int port) throws Exception;

    @Test
    public void isUnavailableWhileItsDirectoryIsDown() throws Exception {
        int closedPort;
        try (ServerSocket socket = listen()) {
            closedPort = socket.getLocalPort();
        }

        AuthenticationResult result = signOn(provider().configure(configurationAt(closedPort)), "anybody", PASSWORD);

        assertFalse(
                assertInstanceOf(Unavailable.class, result).reason().contains(PASSWORD),
                "the reason holds the password");
    }

    @Test
    public void givesUpOnASilentDirectoryWhenInterrupted() throws Exception {
        try (ServerSocket silent = listen()) {
            Authenticator authenticator = provider().configure(configurationAt(silent.getLocalPort()));
            FutureTask<AuthenticationResult> call = new FutureTask<>(() -> signOn(authenticator, "anybody", PASSWORD));
            Thread caller = new Thread(call);
            caller.setDaemon(true);
            caller.start();
            try (Socket connection = silent.accept()) {
                connection.setSoTimeout(30_000);
                assertFalse(connection.getInputStream().read() < 0, "the provider sent nothing");

                caller.interrupt();

                assertInstanceOf(Unavailable.class, call.get(3, TimeUnit.SECONDS));
            }
        }
    }

    private static ServerSocket listen() throws Exception {
        ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        socket.setSoTimeout(30_000);
        return socket;
    }
}
