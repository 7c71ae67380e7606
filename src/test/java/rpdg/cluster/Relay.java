package rpdg.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import rpdg.testing.fault.Faults;

/** A port in front of a server that the suite started, at which a test sees the requests. */
final class Relay implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Faults.Hook NONE = request -> {};

  private final ServerSocket listener = new ServerSocket(0, 100, LOOPBACK);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile Faults.Hook watcher = NONE;

  Relay(int serverPort) throws IOException {
    inBackground(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(LOOPBACK, serverPort);
            inBackground(() -> pass(client, server, request -> watcher.before(request)));
            inBackground(() -> pass(server, client, NONE));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** The hook sees what a client sends, as text. If it fails, the connection is cut instead. */
  Faults.Installed watch(Faults.Hook hook) {
    watcher = hook;
    return () -> watcher = NONE;
  }

  /** Each task ends by an IOException when its socket closes. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void inBackground(Callable<?> task) {
    threads.submit(task);
  }

  private static boolean pass(Socket from, Socket to, Faults.Hook hook) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      InputStream in = from.getInputStream();
      byte[] bytes = new byte[1 << 16];
      for (int count = in.read(bytes); count >= 0; count = in.read(bytes)) {
        String text = new String(bytes, 0, Math.min(count, 2000), StandardCharsets.ISO_8859_1);
        hook.before(text.replaceAll("[^ -~]+", " "));
        to.getOutputStream().write(bytes, 0, count);
      }
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }
}
