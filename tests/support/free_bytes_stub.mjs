// Loaded into a server ahead of its own code. Its disk has no room left while
// its working folder holds a file named `full`.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const { statfsSync } = fs;
fs.statfsSync = (path) => ({
  ...statfsSync(path),
  ...fs.existsSync("full") && { bavail: 0 },
});
syncBuiltinESMExports();
