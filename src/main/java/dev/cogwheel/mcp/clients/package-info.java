/** Registers the MCP server in the files of AI tools, and keeps all else in them. */
@NullMarked
package dev.cogwheel.mcp.clients;

import org.jspecify.annotations.NullMarked;
