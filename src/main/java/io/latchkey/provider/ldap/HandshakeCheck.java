package io.latchkey.provider.ldap;

import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.util.ssl.HostNameSSLSocketVerifier;
import com.unboundid.util.ssl.SSLSocketVerifier;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLSocket;

/** Checks that the TLS handshake has ended and that the certificate names the host. By default the SDK does neither. */
final class HandshakeCheck extends SSLSocketVerifier {
    private static final int LAST_WAIT_MILLIS = 1000;

    @Override
    public void verifySSLSocket(String host, int port, SSLSocket socket) throws LDAPException {
        // When its connect time-out passes, the SDK hands over a socket that is still in the handshake. getSession then
        // waits without a limit and ignores interrupts, so only closing the socket can end it.
        CompletableFuture<Void> handshake = new CompletableFuture<>();
        var unused = handshake
                .orTimeout(LAST_WAIT_MILLIS, TimeUnit.MILLISECONDS)
                .exceptionallyAsync(late -> {
                    close(socket);
                    return null;
                });
        socket.getSession();
        if (!handshake.complete(null)) {
            throw new LDAPException(ResultCode.TIMEOUT, "the TLS handshake timed out");
        }
        new HostNameSSLSocketVerifier(true).verifySSLSocket(host, port, socket);
    }

    private static void close(SSLSocket socket) {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
