/** A run's results as a table, JSON, JUnit XML or a page. */
@NullMarked
package dev.cogwheel.experiments.report;

import org.jspecify.annotations.NullMarked;
