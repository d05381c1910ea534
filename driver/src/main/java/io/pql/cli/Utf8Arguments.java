package io.pql.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Under the C locale Java loses every argument character outside ASCII; Linux still has the bytes.
 */
final class Utf8Arguments {
  private Utf8Arguments() {}

  static String[] of(String[] decoded) {
    if (!String.join("", decoded).contains("\uFFFD")) {
      return decoded;
    }
    try {
      String[] all =
          new String(Files.readAllBytes(Path.of("/proc/self/cmdline")), UTF_8).split("\0", -1);
      return all.length > decoded.length
          ? Arrays.copyOfRange(all, all.length - 1 - decoded.length, all.length - 1)
          : decoded;
    } catch (IOException e) {
      return decoded;
    }
  }
}
