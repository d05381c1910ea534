package io.pql.engine.format.xes;

import io.pql.engine.value.Kinds;
import io.pql.engine.value.TextIds;
import io.pql.grammar.Scope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads tags that are written as earlier ones were, apart from an attribute's value. A log repeats
 * a few dozen of them millions of times, and comparing one is far quicker than scanning it.
 *
 * <p>It knows nothing of XML or XES itself. It is told what a tag meant when that was read in full,
 * and stops before any tag that could mean something else, or deserves more than a look.
 */
final class FamiliarTags {
  private static final int MOST_TAGS = 1 << 14;
  private static final int MOST_SUCCESSORS = 12;
  private static final int PATIENCE = 16;

  /** An attribute, if it has a key, or else the start or end of a trace or event. */
  private static final class Tag {
    final Lead lead;
    final @Nullable Key key;
    final byte kind;
    final int name;

    /** The scopes of the innermost open component before and after it. */
    final Scope from;

    final Scope to;

    /** Tags that have come right after it, the commonest first. */
    Tag[] successors = {};

    int timesLate;

    Tag(Lead lead, @Nullable Key key, byte kind, int name, Scope from, Scope to) {
      this.lead = lead;
      this.key = key;
      this.kind = kind;
      this.name = name;
      this.from = from;
      this.to = to;
    }

    void learn(Tag next) {
      if (!Arrays.asList(successors).contains(next)) {
        successors = Arrays.copyOf(successors, Math.min(successors.length + 1, MOST_SUCCESSORS));
        successors[successors.length - 1] = next;
      }
    }
  }

  /** What has been seen inside the components of one scope. */
  private static final class Seen {
    final TextIds leads = new TextIds();
    final List<Tag> tags = new ArrayList<>();

    /** The last tag that led there, whose successors therefore mean the same again. */
    @Nullable Tag last;
  }

  private final XmlScanner scanner;
  private final ElementCursor cursor;
  private final Batch batch;
  private final Seen[] seenByScope = {new Seen(), new Seen(), new Seen()};

  FamiliarTags(XmlScanner scanner, ElementCursor cursor, Batch batch) {
    this.scanner = scanner;
    this.cursor = cursor;
    this.batch = batch;
  }

  /**
   * The current tag is a scalar attribute, with a key that is in no way odd, and then its value.
   */
  void learnAttribute(Key key, byte kind) {
    learn(scanner.valueLeadEnd(), key, kind, key.scope, key.scope);
  }

  /** The current tag has started or ended a trace or an event. */
  void learnBoundary(Scope from, Scope to) {
    learn(scanner.bareLeadEnd(), null, Kinds.NULL, from, to);
  }

  private void learn(int leadEnd, @Nullable Key key, byte kind, Scope from, Scope to) {
    Seen seen = seenByScope[from.depth()];
    if (leadEnd < 0 || cursor.sawText() || seen.tags.size() == MOST_TAGS) {
      return;
    }
    int id = seen.leads.idOf(scanner.buffer(), scanner.leadStart(), leadEnd);
    if (id == seen.tags.size()) {
      seen.tags.add(new Tag(scanner.lead(leadEnd), key, kind, cursor.nameId(), from, to));
    }
    Tag tag = seen.tags.get(id);
    if (seen.last != null) {
      seen.last.learn(tag);
    }
    seenByScope[to.depth()].last = tag;
  }

  /** Reads on for as long as it can, from inside a component, and tells in which scope it ends. */
  Scope read(Scope scope) throws IOException {
    Tag last = seenByScope[scope.depth()].last;
    if (last == null || !cursor.canSkipScanning()) {
      return scope;
    }
    while (scanner.readAhead()) {
      Tag first = readNext(last);
      if (first == null) {
        break;
      }
      last = readOn(first);
      batch.flush(scanner.buffer());
    }
    seenByScope[last.to.depth()].last = last;
    return last.to;
  }

  private Tag readOn(Tag previous) {
    Tag last = previous;
    for (Tag next = readNext(last); next != null; next = readNext(last)) {
      last = next;
    }
    return last;
  }

  private @Nullable Tag readNext(Tag last) {
    if (!scanner.hasReadAhead() || batch.isFull()) {
      return null;
    }
    Tag[] successors = last.successors;
    for (int i = 0; i < successors.length; i++) {
      Tag next = successors[i];
      if (next.lead.isAt(scanner.buffer(), scanner.position())) {
        if (i > 0 && ++next.timesLate % PATIENCE == 0) {
          successors[i] = successors[i - 1];
          successors[i - 1] = next;
        }
        Key key = next.key;
        return (key == null ? readBoundary(next) : readAttribute(next, key)) ? next : null;
      }
    }
    return null;
  }

  private boolean readAttribute(Tag tag, Key key) {
    byte[] buffer = scanner.buffer();
    int position = scanner.position();
    int end = tag.lead.literalValueEnd(buffer, position);
    if (end < 0 || !batch.claim(key)) {
      return false;
    }
    scanner.skipTo(Lead.tagEnd(buffer, end), tag.lead.lines());
    batch.add(key, tag.kind, position + tag.lead.length(), end, scanner.currentLine());
    return true;
  }

  private boolean readBoundary(Tag tag) {
    if (tag.to.isBelow(tag.from)) {
      cursor.enter(tag.name);
    } else if (cursor.leave(tag.name)) {
      batch.end(tag.from);
    } else {
      return false;
    }
    scanner.skipTo(scanner.position() + tag.lead.length(), tag.lead.lines());
    return true;
  }
}
