/** The commands. Only {@code operator} starts a server; the others start fast and log nothing. */
@NullMarked
package dev.cogwheel.cli;

import org.jspecify.annotations.NullMarked;
