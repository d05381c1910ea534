package io.pql.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.deckfour.xes.factory.XFactoryNaiveImpl;
import org.deckfour.xes.in.XesXmlParser;
import org.deckfour.xes.model.XLog;

/** Only loads a log with OpenXES, and prints how many traces it has. */
public final class OpenXesLoad {
  private OpenXesLoad() {}

  public static void main(String[] arguments) throws Exception {
    // OpenXES would download the extensions that the log names.
    URL.setURLStreamHandlerFactory(
        protocol ->
            !Set.of("http", "https", "ftp").contains(protocol)
                ? null
                : new URLStreamHandler() {
                  @Override
                  protected URLConnection openConnection(URL url) throws IOException {
                    throw new IOException("benchmarks do not use the network");
                  }
                });
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(Path.of(arguments[0])), 1 << 16)) {
      XLog log = new XesXmlParser(new XFactoryNaiveImpl()).parse(in).get(0);
      System.out.println(log.size());
    }
  }
}
