import { fill, h } from '../../../shared/results/report/browser/dom.ts';
import { formatCount } from '../../../shared/text/quantities.ts';
import type { LiveView } from '../view.ts';

/** The controls that move back and forth through the windows. */
export function stepper(choose: (number: number) => void) {
  const slider = h('input', { type: 'range', 'aria-label': 'Window' });
  const earlier = h('button', { type: 'button', 'aria-label': 'Earlier window' }, '‹');
  const later = h('button', { type: 'button', 'aria-label': 'Later window' }, '›');
  const position = h('span', { class: 'note' });

  function step(by: number): void {
    const before = slider.valueAsNumber;
    slider.valueAsNumber += by;
    if (slider.valueAsNumber !== before) choose(slider.valueAsNumber);
  }
  slider.addEventListener('input', () => choose(slider.valueAsNumber));
  earlier.addEventListener('click', () => step(-1));
  later.addEventListener('click', () => step(1));

  return {
    element: h('div', { class: 'stepper' }, earlier, slider, later, position),
    show({ shown, first, last }: LiveView['place'], period: string): void {
      Object.assign(slider, { min: first, max: last, value: shown });
      slider.setAttribute('aria-valuetext', period);
      // A truly disabled button would drop the keyboard's focus.
      earlier.setAttribute('aria-disabled', String(shown === first));
      later.setAttribute('aria-disabled', String(shown === last));
      fill(position, `Window ${formatCount(shown + 1)} of ${formatCount(last + 1)}`);
    },
  };
}
