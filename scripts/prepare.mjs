// npm runs this before it packs the package or installs it from git. A global install from git comes
// without the development dependencies, so the build tools may have to be fetched first.
import { build, hasBuildTools, install } from "./tools.mjs";

if (!hasBuildTools()) install();
build();
