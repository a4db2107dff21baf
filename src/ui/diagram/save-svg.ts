import { saveFile } from '../kit';

const INHERITED = ['fill', 'stroke', 'stroke-width', 'font-family', 'font-size', 'font-weight'];
const PAGE_ONLY = /^(class|role|tabindex|aria-.*|data-.*)$/;

/** The file needs no stylesheet, so it looks the same in a README, a ticket or a drawing program. */
export function saveSvg(picture: SVGSVGElement, name: string): void {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const elements = [copy, ...copy.querySelectorAll('*')];
  for (const element of elements) element.removeAttribute('data-lit');
  picture.after(copy);
  const styles = new Map(
    elements.map((element) => {
      const style = getComputedStyle(element);
      const valueOf = (property: string): string =>
        style.getPropertyValue(property).replace(/^currentcolor$/i, style.color);
      return [element, INHERITED.map(valueOf)];
    }),
  );
  const { backgroundColor } = getComputedStyle(copy);
  copy.remove();

  for (const [element, values] of styles) {
    for (const attribute of element.getAttributeNames())
      if (PAGE_ONLY.test(attribute)) element.removeAttribute(attribute);
    const inherited = element.parentElement && styles.get(element.parentElement);
    INHERITED.forEach((property, position) => {
      if (values[position] === inherited?.[position]) element.removeAttribute(property);
      else element.setAttribute(property, values[position]!);
    });
  }
  const { x, y, width, height } = picture.viewBox.baseVal;
  const background = document.createElementNS(picture.namespaceURI, 'rect');
  for (const [key, value] of Object.entries({ x, y, width, height, fill: backgroundColor }))
    background.setAttribute(key, String(value));
  copy.prepend(background);
  copy.setAttribute('width', String(width));
  copy.setAttribute('height', String(height));
  saveFile(name, new XMLSerializer().serializeToString(copy));
}
