package io.pql.jdbc;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.runtime.ObjectMethods;
import java.sql.DriverAction;
import java.util.List;
import java.util.Optional;

/**
 * Lets the jar's class loader go when a server deregisters the driver. Java 17 remembers the last
 * record whose equals, hashCode and toString it has made (JDK-8078641), so this has it make those
 * of one of its own classes.
 */
final class Unloading implements DriverAction {
  @Override
  public void deregister() {
    try {
      MethodHandle getter =
          MethodHandles.publicLookup()
              .findVirtual(Optional.class, "toString", MethodType.methodType(String.class));
      for (String method : List.of("equals", "hashCode", "toString")) {
        ObjectMethods.bootstrap(
            MethodHandles.lookup(), method, MethodHandle.class, Optional.class, "text", getter);
      }
    } catch (Throwable e) {
      // Then the loader stays until the JVM next meets a record, which is no reason to fail.
    }
  }
}
