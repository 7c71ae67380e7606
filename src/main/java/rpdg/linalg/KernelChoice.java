package rpdg.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Picks the kernels for this JVM. */
final class KernelChoice {
  private KernelChoice() {}

  static Kernels best() {
    boolean usable = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() && hasFma();
    return usable && VectorKernels.supported() ? new VectorKernels() : new PlainKernels();
  }

  /** Without the instruction, a fused multiply-add is emulated a thousand times slower. */
  private static boolean hasFma() {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm != null && Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError notHotSpot) {
      return false;
    }
  }
}
