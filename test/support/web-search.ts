// Web search as the Messages API sends it, in the shapes of the SDK's own types.
import type Anthropic from '@anthropic-ai/sdk';

let ids = 0;

function search(content: Anthropic.WebSearchToolResultBlockContent) {
  const [id, caller] = [`srvtoolu_${++ids}`, { type: 'direct' } as const];
  return [
    { type: 'server_tool_use', id, caller, name: 'web_search', input: { query: 'a query' } },
    { type: 'web_search_tool_result', tool_use_id: id, caller, content },
  ] satisfies Anthropic.ContentBlock[];
}

export const searchFinding = (...urls: string[]) =>
  search(
    urls.map((url) => ({
      type: 'web_search_result',
      url,
      title: `Page at ${new URL(url).host}`,
      encrypted_content: 'opaque',
      page_age: null,
    })),
  );

export const searchFailing = (error_code: Anthropic.WebSearchToolResultErrorCode) =>
  search({ type: 'web_search_tool_result_error', error_code });

/** How a gateway without the tool refuses a request that offers it. */
export const NO_SUCH_TOOL = {
  error: { status: 400, type: 'invalid_request_error', message: "tools.1: unknown type 'web_search_20250305'" },
};
