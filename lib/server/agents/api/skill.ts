/** The skill bundle, with this server's address written into it. */
import texts from "@/_fresh/texts.ts";
import { notFound } from "../../errors.ts";

const FOLDER = "static/agent-skills/anky/";
export const BUNDLE_PATH = "/agent-skills/anky";
/** The files name the default address, so that they work from a checkout too. */
const DEFAULT_ADDRESS = "http://localhost:8787";

const PATHS = Object.keys(texts).filter((path) => path.startsWith(FOLDER))
  .map((path) => path.slice(FOLDER.length)).sort();

/** Text that browsers show and never run. */
export function plainText(text: string): Response {
  return new Response(text, {
    headers: { "Content-Type": "text/plain; charset=utf-8" },
  });
}

export function bundleFile(appUrl: string, path: string): string {
  if (!PATHS.includes(path)) {
    throw notFound("Not found: the bundle has no such file.");
  }
  return texts[FOLDER + path].split(DEFAULT_ADDRESS).join(appUrl);
}

export function bundleListing(appUrl: string): string {
  return ["manifest.json", ...PATHS]
    .map((path) => `${appUrl}${BUNDLE_PATH}/${path}\n`).join("");
}

export function bundleManifest(appUrl: string): Record<string, unknown> {
  const bundleUrl = appUrl + BUNDLE_PATH;
  const skill = bundleFile(appUrl, "SKILL.md");
  return {
    schema_version: "1.0",
    name: "anky",
    version: /^ +version: "(.*)"$/m.exec(skill)![1],
    description: /^description: (.*)$/m.exec(skill)![1],
    homepage: appUrl,
    bundle_url: bundleUrl,
    entrypoint: `${bundleUrl}/SKILL.md`,
    aliases: ["/skills", "/skill", "/skill.md", "/skills.md"]
      .map((path) => appUrl + path),
    files: PATHS.map((path) => ({ path, url: `${bundleUrl}/${path}` })),
  };
}
