/** The MCP servers whose tools a model may call. */
@NullMarked
package dev.cogwheel.experiments.tools;

import org.jspecify.annotations.NullMarked;
