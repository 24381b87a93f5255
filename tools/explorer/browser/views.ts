import { bciView } from "../../bci/explorer/view.ts";
import { gruntView } from "../../grunt/explorer/view.ts";
import { hifView } from "../../hif/explorer/view.ts";
import { viseView } from "../../vise/explorer/view.ts";
import type { MachineView } from "./view.ts";

export const VIEWS: readonly MachineView[] = [gruntView, hifView, viseView, bciView];
