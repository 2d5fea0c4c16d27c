import { type ReactElement, useState } from 'react';
import './View.css';

export function View(): ReactElement {
  const [clicks, setClicks] = useState(0);
  return (
    <div className="view-__SLUG__">
      <p>Edit renderer/View.tsx and save it: this view follows.</p>
      <button onClick={() => setClicks(clicks + 1)}>Clicks: {clicks}</button>
    </div>
  );
}
