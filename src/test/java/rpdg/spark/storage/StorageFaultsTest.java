package rpdg.spark.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.EOFException;
import java.io.IOException;
import org.apache.hadoop.hdfs.protocol.DSQuotaExceededException;
import org.apache.hadoop.ipc.RemoteException;
import org.junit.jupiter.api.Test;

class StorageFaultsTest {
  private static final String HDFS = "org.apache.hadoop.hdfs.DFSInputStream";
  private static final String DISK = "org.apache.hadoop.fs.RawLocalFileSystem";

  private static boolean mayPass(IOException fault, String thrower) {
    fault.setStackTrace(new StackTraceElement[] {new StackTraceElement(thrower, "read", null, 1)});
    return StorageFaults.mayPass(new IllegalStateException("A task failed", fault));
  }

  @Test
  void oneFaultMayPassInAClientAndLastsInAParser() {
    assertThat(mayPass(new EOFException(), HDFS)).isTrue();
    assertThat(mayPass(new EOFException(), "com.google.cloud.hadoop.fs.gcs.Stream")).isTrue();
    assertThat(mayPass(new EOFException(), "org.apache.parquet.hadoop.ParquetFileReader"))
        .isFalse();
  }

  @Test
  void aServersRefusalLasts() {
    String server = "org.apache.hadoop.hdfs.server.namenode.";
    assertThat(mayPass(new RemoteException(server + "SafeModeException", ""), HDFS)).isTrue();
    assertThat(mayPass(new RemoteException("x.AccessControlException", ""), HDFS)).isFalse();
    assertThat(mayPass(new DSQuotaExceededException("full"), HDFS)).isFalse();
  }

  @Test
  void aLocalFaultLastsUnlessItIsAMounts() {
    assertThat(mayPass(new IOException("Mkdirs failed to create /a"), DISK)).isFalse();
    assertThat(mayPass(new IOException("Stale file handle"), DISK)).isTrue();
  }
}
