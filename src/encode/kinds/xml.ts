import type { Reader } from '../reader.js'
import { isValueAttribute, MASK, namesSecretElement } from '../redact/names.js'

/** The part of a DOM node that browsers, @xmldom/xmldom, jsdom and linkedom agree on. */
interface DomNode {
  nodeType: number
  nodeName: string
  localName?: string
  nodeValue: string
  childNodes?: ArrayLike<DomNode>
  attributes?: ArrayLike<{ name: string; value: string }>
}

const ELEMENT = 1
const ATTRIBUTE = 2
const TEXT = 3
const CDATA = 4
const INSTRUCTION = 7
const COMMENT = 8
const DOCTYPE = 10

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

/** A DOM node as indented XML. Text beside elements is left exactly as it is, since white space there is content. */
export function xmlText(value: object, reader: Reader): string | undefined {
  const root = value as DomNode
  if (!('nodeType' in root && 'nodeName' in root && root.nodeType !== ATTRIBUTE && 'childNodes' in root))
    return undefined
  const { depth, redactor } = reader.limits
  const hides = redactor?.hides
  const maxBytes = reader.space.room
  // The other half is for the escapes that JSON adds, and for the value's neighbours.
  let room = maxBytes / 2

  const spend = (text: string): string => {
    room -= text.length
    return text
  }
  const encode = (content: string, special: RegExp): string => {
    // Masked first, since entities would hide the quotes of JSON.
    const text = reader.mask(content)
    // A text that is going to be cut is not worth a search of its whole length.
    return text.length > maxBytes ? text : text.replace(special, (found) => ENTITIES[found])
  }
  // Without `newline`, the node is part of running text.
  const write = (node: DomNode, level: number, newline: string): string => {
    const { nodeType: type, nodeName, nodeValue, localName } = node
    if (type === TEXT) return spend(encode(nodeValue, /[&<>]/g))
    if (type === CDATA) return spend(`<![CDATA[${nodeValue}]]>`)
    if (type === COMMENT) return spend(`<!--${nodeValue}-->`)
    if (type === INSTRUCTION) return spend(`<?${nodeName} ${nodeValue}?>`)
    if (type === DOCTYPE) return spend(`<!DOCTYPE ${(node as { name?: string }).name ?? nodeName}>`)

    const all = Array.from(node.childNodes ?? [])
    const isBlank = (child: DomNode): boolean => child.nodeType === TEXT && !/[^ \t\r\n]/.test(child.nodeValue)
    // A blank without a line break, as between two words in italics, is text and not indentation.
    const isText = (child: DomNode): boolean =>
      child.nodeType === CDATA || (child.nodeType === TEXT && !(isBlank(child) && child.nodeValue.includes('\n')))
    const inline = !newline || (type === ELEMENT && all.some(isText))
    const children = inline ? all : all.filter((child) => !isBlank(child))
    const inner = inline ? '' : type === ELEMENT ? `${newline}  ` : newline
    let content = ''
    let done = 0
    while (done < children.length && room > 0 && level <= depth)
      content += spend(inner) + write(children[done++], level + 1, inner)
    if (done < children.length) content += spend(`${inner}<!-- … ${children.length - done} more -->`)
    if (type !== ELEMENT) return content.slice(inner.length)

    // An HTML document reports names in upper case.
    const name = localName?.toUpperCase() === nodeName ? localName : nodeName
    const attributes = Array.from(node.attributes ?? [])
    const isSecret =
      hides && (hides(localName ?? name) || attributes.some((one) => namesSecretElement(one.name, one.value, hides)))
    let open = `<${name}`
    for (const { name: key, value: text } of attributes) {
      const hidden = hides?.(key) || (isSecret && isValueAttribute(key))
      if (hidden) reader.secret()
      open += ` ${key}="${hidden ? MASK : encode(text, /[&<"]/g)}"`
    }
    if (!content) return spend(`${open}/>`)
    if (isSecret && reader.secret()) return spend(`${open}>${MASK}</${name}>`)
    return spend(`${open}>`) + content + spend(`${inline ? '' : newline}</${name}>`)
  }
  return write(root, 0, '\n')
}
