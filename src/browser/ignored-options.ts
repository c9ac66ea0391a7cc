import { type Host, notice } from '../core/host.js'
import type { Options } from '../core/options.js'

export const needsNode = (setting: string): string =>
  `${setting} is ignored: it needs the build for Node, and this is the one for browsers and edge runtimes`

/** Gives a notice for each option that asks for something that a console cannot do. */
export function reportIgnored(host: Host, { attach, caller, fd, lines, oneLine, showContext }: Options): void {
  const isOtherStream = fd !== undefined && typeof fd !== 'object' && fd !== 'stdout' && fd !== 1
  const asked = { attach, caller, fd: isOtherStream, lines, oneLine, showContext: showContext === 'tag' }
  for (const [name, isAsked] of Object.entries(asked)) if (isAsked) notice(host, needsNode(`the option ${name}`))
}
