package io.pql.engine.format.xes;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.format.spi.Document;
import io.pql.engine.format.spi.LogFormat;
import io.pql.engine.format.spi.LogRewriter;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogSink;
import io.pql.engine.store.Removals;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;

/** XES, the IEEE standard's XML form of a log. */
public final class XesFormat implements LogFormat, LogRewriter {
  @Override
  public String name() {
    return "XES";
  }

  @Override
  public List<String> suffixes() {
    return List.of(".xes", ".xes.gz", ".xez");
  }

  @Override
  public LogHeader read(
      Document document, LogHandler handler, Oddities oddities, Cancellation cancellation)
      throws IOException {
    return XesReader.read(document, handler, oddities, cancellation);
  }

  @Override
  public LogRewriter rewriter() {
    return this;
  }

  @Override
  public void rewrite(
      Document document, Removals removals, OutputStream out, Cancellation cancellation)
      throws IOException {
    DocumentRewriter.rewrite(document, removals, out, cancellation);
  }

  @Override
  public void verify(Document written, Removals removals, Cancellation cancellation)
      throws IOException {
    DocumentRewriter.verify(written, removals, cancellation);
  }

  @Override
  public LogSink writer(OutputStream out, ZoneId zone) {
    return new XesWriter(out, zone);
  }
}
