package io.pql.engine.format.xes;

import io.pql.engine.Cancellation;
import io.pql.engine.Oddities;
import io.pql.engine.Threads;
import io.pql.engine.format.spi.Document;
import io.pql.engine.store.BadLogException;
import io.pql.engine.store.Fragment;
import io.pql.engine.store.LogBuilder;
import io.pql.engine.store.LogHandler;
import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogLimits;
import io.pql.engine.value.Attribute;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Streams a log into an {@link LogHandler}. */
final class XesReader extends XesStructure {
  private final Batch batch;
  private final FamiliarTags familiar;
  private final AttributeReader attributes;
  private final LogHeader.Builder header = new LogHeader.Builder();

  /** Loose events belong after all traces, so a second pass reads them, and nothing else. */
  private final boolean loosePass;

  private boolean sawLooseEvent;
  private boolean sawMoreThanTraces;

  /** Reads traces in pieces after the first; null if it cannot, or has done so. */
  private @Nullable InPieces inPieces;

  private record InPieces(
      LogBuilder log, Threads threads, Oddities oddities, Cancellation cancellation) {}

  private long headerBytes;

  private XesReader(
      InputStream in,
      LogHandler handler,
      Oddities oddities,
      Cancellation cancellation,
      boolean loosePass)
      throws IOException {
    super(in, loosePass ? new Oddities() : oddities, cancellation);
    this.loosePass = loosePass;
    batch = new Batch(handler, oddities);
    familiar = new FamiliarTags(scanner, cursor, batch);
    attributes = new AttributeReader(scanner, cursor, handler, oddities, batch, familiar);
  }

  /** Reads a whole log, twice if it has events outside traces, and returns what it declares. */
  public static LogHeader read(
      Document document, LogHandler handler, Oddities oddities, Cancellation cancellation)
      throws IOException {
    XesReader reader;
    try (InputStream in = document.open()) {
      reader = new XesReader(in, handler, oddities, cancellation, false);
      if (handler instanceof LogBuilder log && document.threads().count() > 1) {
        reader.inPieces = new InPieces(log, document.threads(), oddities, cancellation);
      }
      reader.walk();
    }
    if (reader.sawLooseEvent) {
      try (InputStream in = document.open()) {
        new XesReader(in, handler, oddities, cancellation, true).walk();
      }
      handler.endTrace();
    }
    return reader.header.build();
  }

  static XesReader ofPieces(Fragment traces, Oddities oddities, Cancellation cancellation)
      throws IOException {
    return new XesReader(InputStream.nullInputStream(), traces, oddities, cancellation, false);
  }

  /**
   * Reads a log that has only traces, and nothing that bears on other pieces, and counts its lines;
   * or fails.
   */
  long readPiece(InputStream piece) throws IOException {
    scanner.resume(piece, 1 - scanner.currentLine());
    walk();
    if (sawMoreThanTraces || sawLooseEvent || cursor.hasSeenAPrefix() || scanner.sawDoctype()) {
      throw new IOException("this piece cannot be read by itself");
    }
    return scanner.currentLine() - 1;
  }

  private void readPieces(InPieces with) throws IOException {
    Pieces pieces = new Pieces(scanner.suspend(), with.threads, with.cancellation);
    long lines = 0;
    for (Pieces.Piece piece = pieces.next(); piece != null; piece = pieces.next()) {
      with.log.append(piece.traces);
      with.oddities.addAll(piece.oddities, scanner.currentLine() - 1 + lines);
      lines += piece.lines;
    }
    scanner.resume(pieces.rest(), lines);
  }

  @Override
  void startLog() throws IOException {
    Map<String, String> root = attributes.xmlAttributes();
    header.root(root.get("xes.version"), root.get("xes.features"));
  }

  @Override
  Scope between(Scope parent) throws IOException {
    return familiar.read(parent);
  }

  @Override
  void startTrace() {
    if (!loosePass) {
      familiar.learnBoundary(Scope.LOG, Scope.TRACE);
    }
  }

  @Override
  void endTrace() throws IOException {
    if (!loosePass) {
      end(Scope.TRACE, Scope.LOG);
    }
    InPieces with = inPieces;
    if (with != null && !scanner.sawDoctype()) {
      inPieces = null;
      readPieces(with);
    }
  }

  @Override
  boolean startEvent(boolean loose) throws IOException {
    sawLooseEvent |= loose;
    if (loose == loosePass) {
      familiar.learnBoundary(loose ? Scope.LOG : Scope.TRACE, Scope.EVENT);
    } else {
      cursor.skip();
    }
    return loose == loosePass;
  }

  @Override
  void endEvent(Scope parent) throws IOException {
    end(Scope.EVENT, parent);
  }

  private void end(Scope scope, Scope parent) throws IOException {
    familiar.learnBoundary(scope, parent);
    batch.end(scope);
    batch.flush(scanner.buffer());
  }

  @Override
  void other(Scope parent) throws IOException {
    sawMoreThanTraces |= parent == Scope.LOG;
    Element element = cursor.element();
    if (loosePass && parent != Scope.EVENT) {
      cursor.skip();
    } else if (parent == Scope.LOG
        && (element == Element.EXTENSION
            || element == Element.CLASSIFIER
            || element == Element.GLOBAL)) {
      declaration(element);
    } else {
      attributes.read(parent);
    }
  }

  private void declaration(Element element) throws IOException {
    Map<String, String> xml = attributes.xmlAttributes();
    String name = xml.getOrDefault("name", "");
    Scope scope = "trace".equalsIgnoreCase(xml.get("scope")) ? Scope.TRACE : Scope.EVENT;
    long start = scanner.tagOffset();
    if (element == Element.GLOBAL) {
      while (cursor.nextChild()) {
        Attribute global = attributes.readGlobal(scope);
        if (global != null) {
          header.global(scope, global);
        }
        checkHeaderSize(scanner.tagEndOffset() - start);
      }
    } else {
      if (element == Element.EXTENSION) {
        header.extension(
            new LogHeader.Extension(
                name, xml.getOrDefault("prefix", ""), xml.getOrDefault("uri", "")));
      } else {
        header.classifier(new LogHeader.Classifier(scope, name, xml.getOrDefault("keys", "")));
      }
      cursor.skip();
    }
    headerBytes += scanner.tagEndOffset() - start;
    checkHeaderSize(0);
  }

  private void checkHeaderSize(long pending) throws BadLogException {
    if (headerBytes + pending > LogLimits.MAX_VALUE_BYTES) {
      throw BadLogException.heapLimit(
          scanner.line(),
          "the extensions, globals and classifiers have too many bytes",
          LogLimits.MAX_VALUE_BYTES);
    }
  }
}
