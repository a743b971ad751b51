/** Cogwheel's own MCP tools, defined once for standard input and for the operator's port. */
@NullMarked
package dev.cogwheel.mcp.tools;

import org.jspecify.annotations.NullMarked;
