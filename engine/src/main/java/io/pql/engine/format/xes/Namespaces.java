package io.pql.engine.format.xes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pql.engine.store.BadLogException;
import io.pql.engine.store.LogLimits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which prefixes stand for XES where the reader is: none at all, the root's, and any that is bound
 * to an XES namespace or to the root's.
 */
final class Namespaces {
  private static final String DECLARATION = "xmlns:";

  /** A prefix, shared by all element names that have it. */
  static final class Prefix {
    boolean isXes;
    private boolean declared;
  }

  /** A declaration that hides an earlier one until the element at {@code depth} ends. */
  private record Hidden(int depth, Prefix prefix, boolean wasXes) {}

  private final Map<String, Prefix> prefixes = new HashMap<>();
  private final Deque<Hidden> hidden = new ArrayDeque<>();
  private @Nullable String rootUri;
  private int innermostDepth = -1;
  private boolean lostAPrefix;

  Namespaces() {
    prefix("").isXes = true;
  }

  Prefix prefix(String name) {
    return prefixes.computeIfAbsent(name, unused -> new Prefix());
  }

  /**
   * Takes the declarations of the scanner's tag, which opens an element with {@code own} prefix.
   */
  void enter(XmlScanner tag, Prefix own, int depth) throws BadLogException {
    for (int i = 0; i < tag.attributeCount(); i++) {
      if (tag.startsWithX(i) && tag.attributeName(i).startsWith(DECLARATION)) {
        declare(tag, i, own, depth);
      }
    }
    own.isXes |= depth == 0;
  }

  private void declare(XmlScanner tag, int attribute, Prefix own, int depth)
      throws BadLogException {
    if (prefixes.size() > LogLimits.MAX_KEYS) {
      throw BadLogException.heapLimit(
          tag.line(), "there are too many namespaces", LogLimits.MAX_KEYS);
    }
    Prefix prefix = prefix(tag.attributeName(attribute).substring(DECLARATION.length()));
    int start = tag.valueStart(attribute);
    String uri = new String(tag.buffer(), start, tag.valueEnd(attribute) - start, UTF_8);
    rootUri = depth == 0 && prefix == own ? uri : rootUri;
    // A first declaration outlives its element, for writers that declare a prefix only once.
    if (prefix.declared) {
      hidden.push(new Hidden(depth, prefix, prefix.isXes));
      innermostDepth = depth;
    }
    prefix.declared = true;
    bind(
        prefix,
        uri.contains("xes-standard.org")
            || uri.contains("deckfour.org/xes")
            || uri.equals(rootUri));
  }

  /** The element at {@code depth} has ended. */
  void leave(int depth) {
    while (innermostDepth == depth) {
      Hidden ended = hidden.pop();
      bind(ended.prefix, ended.wasXes);
      innermostDepth = hidden.isEmpty() ? -1 : hidden.getFirst().depth;
    }
  }

  private void bind(Prefix prefix, boolean isXes) {
    lostAPrefix |= prefix.isXes && !isXes;
    prefix.isXes = isXes;
  }

  /** Whether a tag's meaning may depend on, or change, that of tags elsewhere. */
  boolean areInUse() {
    return prefixes.size() > 1;
  }

  /**
   * Whether every tag that was XES earlier in the document still is, and stays so until the next
   * declaration.
   */
  boolean areSettled() {
    return !lostAPrefix && innermostDepth < 0;
  }
}
