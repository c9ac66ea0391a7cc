import { codeOf, descriptorOutlet, type Outlet, statsOf } from '../../platform/descriptor.js'
import { files } from '../../platform/files.js'
import {
  BACK_TO_BACK_MS,
  closeIfOurs,
  describeDescriptor,
  FULL_CHECK_MS,
  hasSameTarget,
  isStillOurs,
  type OwnDescriptor,
} from '../../platform/own-descriptor.js'
import { clock } from '../clock.js'

/** A pipe or a device that we opened by its path. */
export interface DevicePlace {
  path: string
  pipe: boolean
  descriptor: OwnDescriptor
}

/** Opens without blocking, now or at a later write. */
export function openDevice(path: string): OwnDescriptor {
  const { O_WRONLY, O_APPEND, O_NONBLOCK } = files.constants
  const fd = files.openSync(path, O_WRONLY | O_APPEND | O_NONBLOCK)
  return describeDescriptor(fd, statsOf(fd))
}

/** Writes to a pipe or a device, and opens it again if the program has closed our descriptor. */
export class Device implements Outlet {
  readonly batch: number
  private descriptor: OwnDescriptor
  private outlet: Outlet
  private checkedAt = Number.NEGATIVE_INFINITY
  private writtenAt = Number.NEGATIVE_INFINITY

  /** A thread `borrows` the logging thread's descriptor, and leaves it open. */
  constructor(
    private readonly place: DevicePlace,
    private borrows = false,
  ) {
    this.descriptor = place.descriptor
    this.outlet = descriptorOutlet(this.descriptor.fd, place.pipe)
    this.batch = this.outlet.batch
  }

  write(bytes: Buffer, length: number): number {
    const now = clock()
    if (now - this.writtenAt >= BACK_TO_BACK_MS || now - this.checkedAt >= FULL_CHECK_MS) {
      if (!hasSameTarget(this.descriptor) && !isStillOurs(this.descriptor)) this.reopen()
      this.checkedAt = now
    }
    let written: number
    try {
      written = this.outlet.write(bytes, length)
    } catch (error) {
      if (codeOf(error) !== 'EBADF') throw error
      this.reopen()
      written = this.outlet.write(bytes, length)
    }
    this.writtenAt = clock()
    return written
  }

  private reopen(): void {
    this.descriptor = openDevice(this.place.path)
    this.outlet = descriptorOutlet(this.descriptor.fd, this.place.pipe)
    this.borrows = false
  }

  close(): void {
    if (!this.borrows) closeIfOurs(this.descriptor)
  }
}
