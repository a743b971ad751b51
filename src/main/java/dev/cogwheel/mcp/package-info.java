/** The MCP servers that Cogwheel runs. */
@NullMarked
package dev.cogwheel.mcp;

import org.jspecify.annotations.NullMarked;
