package io.pql.benchmarks;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Only passes over a log with Aalto, the fastest StAX parser we know, and counts its traces. */
public final class AaltoScan {
  private AaltoScan() {}

  public static void main(String[] arguments) throws IOException, XMLStreamException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(Path.of(arguments[0])), 1 << 16)) {
      XMLStreamReader xml = new InputFactoryImpl().createXMLStreamReader(in);
      int traces = 0;
      while (xml.hasNext()) {
        traces +=
            xml.next() == XMLStreamConstants.START_ELEMENT && xml.getLocalName().equals("trace")
                ? 1
                : 0;
      }
      System.out.println(traces);
    }
  }
}
