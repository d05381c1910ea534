package io.pql.benchmarks;

/** The public logs that are measured, and what the questions ask of each. */
public enum RealLog {
  ROAD_TRAFFIC(
      "Road_Traffic_Fine_Management_Process.xes.gz",
      "amount",
      "Send for Credit Collection",
      "Send Fine",
      "Payment"),
  /** Its events have no number, so every amount is null. */
  BPI_2012("bpi_challenge_2012.xes.gz", "amount", "A_APPROVED", "O_SENT", "O_ACCEPTED"),
  HOSPITAL(
      "Hospital_log.xes.gz",
      "Number of executions",
      "ordertarief",
      "aanname laboratoriumonderzoek",
      "ordertarief");

  final String file;
  final String amountKey;
  private final String wanted;
  private final String cause;
  private final String effect;

  RealLog(String file, String amountKey, String wanted, String cause, String effect) {
    this.file = file;
    this.amountKey = amountKey;
    this.wanted = wanted;
    this.cause = cause;
    this.effect = effect;
  }

  String fill(String template) {
    return template
        .replace("$amount", amountKey)
        .replace("$wanted", wanted)
        .replace("$cause", cause)
        .replace("$effect", effect);
  }
}
